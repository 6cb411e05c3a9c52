namespace IcePipeline.Contracts;

/// <summary>Storage or the cluster is out of reach for now. No file is to blame, and the same call can be made again.</summary>
[GenerateSerializer, Alias("outage")]
public sealed class OutageException(string message) : Exception(message);
