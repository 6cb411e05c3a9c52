using System.CommandLine;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Client.Cluster;

/// <summary>The flags by which a command works on a cluster, and not on a store of this machine.</summary>
internal static class ClusterFlags
{
    public static Option<string?> Cluster { get; } = new("--cluster")
    {
        Description = "Use the cluster that has a silo here; several may be given, with commas between. [default: $ICEPIPE_CLUSTER, unless --store is given]",
        HelpName = "HOST[:PORT]",
    };

    public static Option<string?> Tls { get; } = new("--tls") { Description = "The folder of certificates, from 'icepipe certificates'. [default: $ICEPIPE_TLS]", HelpName = "DIR" };

    public static Option<bool> Detach { get; } = new("--detach") { Description = "With a cluster: hand it the work, and return at once." };

    /// <summary>Null if the command is for this machine alone. The connection is closed when the command ends.</summary>
    public static async Task<ClusterConnection?> ConnectAsync(Invocation call) => Address(call) is { } address
        ? call.Owned<ClusterConnection>() ?? call.Own(await ClusterConnection.OpenAsync(address, TlsFolder(call), call.Cancellation))
        : call.Get(Detach) ? throw new UnusableInputException("Here --detach needs --cluster.") : null;

    public static bool IsGiven(Invocation call) => Address(call) is not null;

    /// <summary>Where the command's models are: with the cluster, or in a store of this machine.</summary>
    public static async Task<IStore> StoreAsync(Invocation call) => (await ConnectAsync(call))?.Store ?? LocalCampaigns.For(call).Store;

    public static string? TlsFolder(Invocation call) => call.Get(Tls) ?? Options.Variable("ICEPIPE_TLS");

    /// <summary>A command to show the user, with the flags by which they reached the cluster.</summary>
    public static string Hint(Invocation call, string command, string subject) =>
        $"icepipe {command} {subject}{(call.Get(Cluster) is { } address ? $" --cluster {address}" : "")}{(call.Get(Tls) is { } folder ? $" --tls {MessageText.Quoted(folder)}" : "")}";

    private static string? Address(Invocation call) => (call.Get(Cluster), call.Get(LocalCampaigns.StoreOption)) switch
    {
        (not null, not null) => throw new UnusableInputException("Give --cluster or --store, not both: a cluster has its own store."),
        (null, null) => Options.Variable("ICEPIPE_CLUSTER"),
        var (address, _) => address,
    };
}
