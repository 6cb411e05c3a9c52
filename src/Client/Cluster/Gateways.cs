using System.Net;
using System.Net.Sockets;
using IcePipeline.Common;
using IcePipeline.Contracts;
using Orleans.Messaging;

namespace IcePipeline.Client.Cluster;

/// <summary>The silos that a client was told of. Names are looked up again and again, since silos come back at other addresses.</summary>
internal sealed class Gateways(IReadOnlyList<DnsEndPoint> hosts, bool secured) : IGatewayListProvider
{
    public const int DefaultPort = 30000;

    private static readonly TimeSpan NewsKeeps = TimeSpan.FromSeconds(15);

    private volatile Tuple<string[], long>? alive;

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(2);

    public bool IsUpdatable => true;

    /// <param name="text">HOST or HOST:PORT, several with commas between.</param>
    public static Gateways Parse(string text, bool secured) => new(
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(part =>
            Uri.TryCreate($"tcp://{part}", UriKind.Absolute, out var address) && address is { PathAndQuery: "/", UserInfo: "", Fragment: "", Host.Length: > 0, Port: not 0 }
                ? new DnsEndPoint(address.DnsSafeHost, address.Port > 0 ? address.Port : DefaultPort)
                : throw new UnusableInputException("A cluster is given as HOST or HOST:PORT, or several of those with commas between."))],
        secured);

    /// <summary>IPv4 where a name has both kinds, so that silos and clients agree on 'localhost'. None if the name is unknown.</summary>
    public static async Task<IPAddress[]> LookUpAsync(string host)
    {
        try
        {
            var all = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host);
            return Array.FindAll(all, address => address.AddressFamily == AddressFamily.InterNetwork) is [_, ..] older ? older : all;
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException)
        {
            return [];
        }
    }

    /// <summary>A frozen silo keeps its connections open, so only the other silos can tell a client to leave it.</summary>
    public async Task ListenAsync(IGrainFactory grains, CancellationToken closed)
    {
        using var timer = new PeriodicTimer(MaxStaleness);
        for (var key = 1; await timer.WaitForNextTickAsync(closed); key = key % 16 + 1)
        {
            var asking = grains.GetGrain<IClusterGrain>(key).DescribeAsync();
            await ((Task)asking).WaitAsync(MaxStaleness, closed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            alive = asking.IsCompletedSuccessfully ? Tuple.Create((await asking).Silos, TimeProvider.System.GetTimestamp()) : alive;
        }
    }

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        var found = new List<IPEndPoint>();
        foreach (var host in hosts)
        {
            found.AddRange((await LookUpAsync(host.Host)).Select(address => new IPEndPoint(address, host.Port)));
        }

        if (alive is var (silos, heard) && TimeProvider.System.GetElapsedTime(heard) < NewsKeeps && found.FindAll(gateway => silos.Contains(gateway.ToString())) is [_, ..] working)
        {
            found = working;
        }

        return !secured && found.Find(gateway => !IPAddress.IsLoopback(gateway.Address)) is { } remote
            ? throw new UnusableInputException($"{remote} is beyond this machine's loopback, so it needs a client's certificates: give --tls, or set $ICEPIPE_TLS.")
            : [.. found.Distinct().Select(gateway => gateway.ToGatewayUri())];
    }
}
