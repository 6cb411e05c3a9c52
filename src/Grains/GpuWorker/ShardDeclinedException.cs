namespace IcePipeline.Grains.GpuWorker;

/// <summary>A handler has no room for its shard just now. The shard goes back to the queue, with no failure counted against it.</summary>
internal sealed class ShardDeclinedException : Exception;
