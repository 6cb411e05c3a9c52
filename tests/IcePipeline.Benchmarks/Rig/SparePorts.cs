using System.Net;
using System.Net.Sockets;
using IcePipeline.Silo.Hosting;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Ports below those that the system hands out, so that one stays free while its silo is dead.</summary>
internal static class SparePorts
{
    private const int First = 12000, Count = 16000;

    private static int next = Random.Shared.Next(Count);

    public static int Take()
    {
        try
        {
            return Ports.Free(IPAddress.Loopback, First + Interlocked.Increment(ref next) % Count);
        }
        catch (SocketException)
        {
            return Take();
        }
    }
}
