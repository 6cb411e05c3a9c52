using IcePipeline.Grains.Queue;

namespace IcePipeline.Grains;

/// <summary>How a silo of a cluster differs from one inside a command.</summary>
/// <param name="Drain">How long shards in hand may take to finish when the silo is told to stop.</param>
internal sealed record SiloRole(bool InCluster, TimeSpan LeaseTerm, TimeSpan Drain)
{
    public static SiloRole Embedded { get; } = new(InCluster: false, LeaseBook.Term, TimeSpan.Zero);

    /// <summary>A command with a full disk stops and says so. A cluster has nobody watching, so it waits for room.</summary>
    public bool WaitsOut(Exception fault) => Faults.IsPassing(fault) || (InCluster && Faults.IsFullDisk(fault));
}
