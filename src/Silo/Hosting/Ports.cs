using System.Net;
using System.Net.Sockets;

namespace IcePipeline.Silo.Hosting;

internal static class Ports
{
    /// <summary>The port if it can be listened on now; for 0, any that can. Orleans must know its ports before it binds them.</summary>
    /// <exception cref="SocketException">It cannot.</exception>
    public static int Free(IPAddress address, int port = 0)
    {
        using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(address, port));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }
}
