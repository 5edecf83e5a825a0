# Completes kindred's commands and flags. Source this file from ~/.bashrc or ~/.zshrc.
source <("$(dirname "${BASH_SOURCE[0]:-$0}")/../bin/kindred" completion)
