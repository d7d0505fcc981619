"""The questions that users can ask. Each file declares one, as QUESTION.

The command, the checks of a study's config and the study itself all follow from the declaration.
These files import the numerical code only when a question is answered, so --help is quick.
"""
