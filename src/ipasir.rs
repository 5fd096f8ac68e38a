//! The IPASIR C interface.
