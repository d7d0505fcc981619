usage:
  mandatory-flags:
    desc: Install lifecap[workflow], of the version that you deploy, beside Snakemake.
  software-stack-deployment:
    conda: true
  report: true
