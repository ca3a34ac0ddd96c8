// Preloaded into the command, so that it shows its progress on a pipe.
process.stderr.isTTY = true;
