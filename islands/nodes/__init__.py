"""What cluster.yaml runs on a cluster's machines, to do what Ray's launcher leaves undone."""
