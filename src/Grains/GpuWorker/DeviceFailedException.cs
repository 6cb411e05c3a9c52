namespace IcePipeline.Grains.GpuWorker;

/// <summary>A GPU does not work. That is never a frame's fault.</summary>
internal sealed class DeviceFailedException(string message) : IOException(message);
