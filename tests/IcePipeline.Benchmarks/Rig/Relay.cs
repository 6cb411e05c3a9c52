using System.Net;
using System.Net.Sockets;
using System.Text;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Stands between silos and a port of 127.0.0.1, to take storage away, lose an answer, or hold a campaign at a chosen write.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile CancellationTokenSource present = new();
    private int writesLeft = int.MaxValue, answersToLose;

    public Relay(int target)
    {
        this.target = target;
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Treat the reading of a frame as a write, to hold a campaign whose store is elsewhere.</summary>
    public bool HoldsFrameReads { get; init; }

    /// <summary>Whether a write has come to the end of those allowed.</summary>
    public bool IsHolding => Volatile.Read(ref writesLeft) < 0;

    /// <summary>Lets so many more writes through, and holds the rest. A campaign's status, and a silo's first write, always pass.</summary>
    public void Allow(int writes = int.MaxValue) => Volatile.Write(ref writesLeft, writes);

    /// <summary>The next write arrives, and its connection breaks before the answer.</summary>
    public void LoseAnAnswer() => Volatile.Write(ref answersToLose, 1);

    /// <summary>Breaks every connection, and each new one.</summary>
    public void Cut() => present.Cancel();

    public void Mend() => present = new();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private bool Counts(string request) => HoldsFrameReads
        ? request.StartsWith("GET ", StringComparison.Ordinal) && request.Contains(".mat ", StringComparison.Ordinal)
        : request.StartsWith("PUT ", StringComparison.Ordinal) && !request.Contains("/campaigns/", StringComparison.Ordinal) && !request.Contains("/cluster/", StringComparison.Ordinal);

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = CarryAsync(await listener.AcceptSocketAsync(), present.Token);
        }
    }

    private async Task CarryAsync(Socket accepted, CancellationToken cut)
    {
        using Socket client = accepted, server = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, target, cut);
        var doomed = false;
        await Task.WhenAny(
            PumpAsync(client, server, async start =>
            {
                if (Counts(start))
                {
                    doomed = Interlocked.Exchange(ref answersToLose, 0) > 0;
                    for (Interlocked.Decrement(ref writesLeft); IsHolding;)
                    {
                        await Task.Delay(50, cut);
                    }
                }
            }, cut),
            PumpAsync(server, client, _ => doomed ? Task.FromException(new IOException()) : Task.CompletedTask, cut));
    }

    private static async Task PumpAsync(Socket from, Socket to, Func<string, Task> before, CancellationToken cut)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer, cut) is > 0 and var length)
        {
            await before(Encoding.ASCII.GetString(buffer, 0, Math.Min(length, 120)));
            await to.SendAsync(buffer.AsMemory(0, length), cut);
        }
    }
}
