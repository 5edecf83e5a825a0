package dev.kindred.formats.remote;

import dev.kindred.store.KindredException;

/// A request needed a URL that the operator has not allowed.
public final class RemoteRefusedException extends KindredException {
  private static final long serialVersionUID = 1;

  RemoteRefusedException(String url) {
    super(
        "Fetching "
            + url
            + " is not allowed. Allow an http or https prefix of it with --allow-remote");
  }
}
