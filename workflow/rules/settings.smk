# The slice of the config, and the files, that each study depends on.


def study_settings(wildcards):
    return {"seed": int(config["seed"]), **config["studies"][wildcards.study]}


def study_files(wildcards):
    return user_files(config["studies"][wildcards.study])
