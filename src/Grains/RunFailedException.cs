namespace IcePipeline.Grains;

/// <summary>A run cannot go on. The message is fit to show as it is.</summary>
[GenerateSerializer, Alias("run-failed")]
internal sealed class RunFailedException(string message) : Exception(message);
