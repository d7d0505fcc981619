"""What the schema cannot check of the papers' settings."""

from lifecap.samples.schemes import parse_scheme
from scripts.ranges import values_of
from scripts.startup.problems import Config, Problems, repeats, walk


def problems(config: Config) -> Problems:
    coverage = config["gied"]["coverage"]
    if coverage["replications"] % coverage["batch"]:
        yield "gied.coverage.replications", f"must be a multiple of batch, {coverage['batch']}"
    for key, section in walk({name: config[name] for name in ("gied", "frechet", "strength")}):
        if "step" in section:
            if not 0 <= (section["to"] - section["from"]) / section["step"] <= 100_000:
                yield key, "must run upwards, in at most 100,000 steps"
            elif "lambdas" in key and len(values_of(section)) < 2:
                yield key, "needs at least two values"
        if "burn_in" in section and section["draws"] - section["burn_in"] < 100 * section.get(
            "thinning", 1
        ):
            yield f"{key}.burn_in", "must leave at least 100 of the draws, after any thinning"
        if isinstance(section.get("sample"), str):
            for name in ("data", "sample"):
                if section[name] not in config["data"]:
                    yield f"{key}.{name}", f"{section[name]!r} is not listed under data"
    for place, scheme in enumerate(config["strength"]["simulation"]["schemes"]):
        if len(parse_scheme(scheme)) < 3:
            yield f"strength.simulation.schemes[{place}]", "needs at least three failures"
    gied, settings = config["gied"], config["strength"]["simulation"]["settings"]
    names = {
        "gied.schemes": [number for number, _ in gied["schemes"]],
        "gied.examples": [example["name"] for example in gied["examples"]],
        "frechet.power.tables": [t["table"] for t in config["frechet"]["power"]["tables"]],
        "strength.simulation.settings": [setting["tables"]["ab"] for setting in settings],
        **{
            f"gied.{kind}.tables": [table["table"] for table in gied[kind]["tables"]]
            for kind in ("coverage", "risk", "power")
        },
    }
    yield from repeats(names)
