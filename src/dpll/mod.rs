//! The `dpll` stage of the pipeline.
