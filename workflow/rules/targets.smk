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
