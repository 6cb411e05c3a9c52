using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;

namespace IcePipeline.Grains;

/// <summary>How a silo of a cluster differs from one embedded in a command. A short lease shortens every interval with it.</summary>
internal sealed record SiloRole(bool InCluster, TimeSpan LeaseTerm)
{
    public static SiloRole Embedded { get; } = new(InCluster: false, LeaseTable.DefaultTerm);

    /// <summary>How long a worker may go on with its shards when the silo is told to stop.</summary>
    public TimeSpan DrainTimeout => InCluster ? Scaled(10) : TimeSpan.Zero;

    /// <summary>Far shorter than the lease needs, because a refused renewal is also how a worker learns of a cancellation.</summary>
    public TimeSpan RenewalInterval => Scaled(2);

    /// <summary>How often a job checks all its shards against the store and the queue.</summary>
    public TimeSpan ReconcileInterval => Scaled(5);

    public TimeSpan SchedulePollInterval => Scaled(15);

    /// <summary>Whether to wait and try again. A command stops at a full disk or a failing GPU and says so, but a cluster waits for the repair.</summary>
    public bool IsOutage(Exception fault) => Faults.IsPassing(fault) || (InCluster && (Faults.IsFullDisk(fault) || fault is DeviceFailedException));

    private TimeSpan Scaled(int defaultSeconds) => TimeSpan.FromSeconds(defaultSeconds * Math.Min(1, LeaseTerm / LeaseTable.DefaultTerm));
}
