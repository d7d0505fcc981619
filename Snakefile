from snakemake.utils import min_version

min_version("9.27")


report: "report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/settings.smk"
include: "workflow/rules/data.smk"


# In reverse, so that settings.smk defines its functions before rules.smk uses them.
for part in part_names(ROOT):
    for path in sorted(ROOT.glob(f"workflow/parts/{part}/*.smk"), reverse=True):

        include: str(path)


include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/checks.smk"


rule all:
    """Everything that the config's parts and studies name, with the report and the manifest."""
    default_target: True
    input:
        rules.manifest.output,


rule papers:
    """The papers' tables, figures and examples, and the comparison."""
    input:
        outputs_of(CHOSEN_PAPERS),


rule studies:
    """Your own studies alone."""
    input:
        STUDY_OUTPUTS,


rule pdf:
    """The report as a PDF. Needs latexmk."""
    input:
        rules.manifest.output,
        rules.compile_report.output,


rule calibration_wide:
    """The calibration study on the wider grid."""
    input:
        rules.wide_manifest.output,
