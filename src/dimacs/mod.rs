//! The `dimacs` stage of the pipeline.
