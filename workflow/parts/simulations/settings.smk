# The slice of the config, and the files, that each job of a simulation study depends on.

from scripts.simulations import entries

SIMULATIONS = {name: entries.completed(entry) for name, entry in config["simulations"].items()}
SIMULATED_CELLS = {name: entries.cells_of(entry) for name, entry in SIMULATIONS.items()}


def simulated_cell(wildcards):
    return SIMULATED_CELLS[wildcards.name][wildcards.cell]


def simulation_chunks(wildcards):
    name = wildcards.name
    return chunks(f"simulations/{name}", list(SIMULATED_CELLS[name]), SIMULATIONS[name])


def shown_entry(wildcards):
    """What its tables and figures need. An edit of the printed values leaves them alone."""
    return {key: value for key, value in SIMULATIONS[wildcards.name].items() if key != "printed"}


def figure_settings(wildcards):
    return {"number": int(wildcards.number), "entry": shown_entry(wildcards)}


def printed_settings(wildcards):
    return {
        **SIMULATIONS[wildcards.name]["printed"],
        **pick(config["comparison"], "false_alarm"),
        "choices": entries.choices(SIMULATED_CELLS[wildcards.name]),
    }
