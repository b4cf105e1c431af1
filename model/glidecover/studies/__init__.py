"""The studies of the paper's section 4. They use the closed form's exact means, so they have no sampling noise."""
