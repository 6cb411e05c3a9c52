namespace IcePipeline.Grains;

/// <summary>Another process has asked for the run to stop.</summary>
internal sealed class CancelledException() : OperationCanceledException("It was cancelled.");
