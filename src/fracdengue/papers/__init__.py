"""What config cannot say of a paper. docs/architecture.md lists the files that each may have."""
