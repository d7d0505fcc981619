"""The one likelihood, its maximum and its posteriors, all over batches of samples."""
