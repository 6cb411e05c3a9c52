using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Client.Cluster;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Tests.Cluster;

public sealed class TlsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Only_the_clusters_own_certificates_open_its_ports()
    {
        await Icepipe.RunAsync("certificates", "--out", folder["ours"]);
        await Icepipe.RunAsync("certificates", "--out", folder["theirs"]);
        string[] flags = ["--store", folder["store"], "--root", folder.Root, "--tls", folder["ours/silo"], "--lease-seconds", "120"];
        using SiloProcess silo = new(flags), other = new(flags);
        await Task.WhenAll(silo.ReadyAsync(), other.ReadyAsync());

        await Wait.UntilAsync(async () =>
            (await Icepipe.RunAsync("status", "--cluster", silo.Gateway, "--tls", folder["ours/client"], "--json")).Json.GetProperty("silos").GetArrayLength() == 2);
        Assert.Contains("does it need --tls", (await Icepipe.RunAsync("status", "--cluster", silo.Gateway)).Error);

        // The first trusts the silo, so the refusal is the silo's. The second has the right certificate, and does not trust the silo.
        foreach (var (own, trusted) in new[] { ("theirs/client", "ours/client"), ("ours/client", "theirs/client") })
        {
            var tls = new ClusterTls(Certificate(own), X509Certificate2.CreateFromPem(File.ReadAllText(folder[$"{trusted}/ca.crt"])));
            await Assert.ThrowsAsync<OutageException>(() => ClusterConnection.ConnectAsync(silo.Gateway, tls, default));
        }

        Assert.True(await IsGreetedAsync(silo.SiloPort, "ours/silo"));
        Assert.False(await IsGreetedAsync(silo.SiloPort, "ours/client"));
        Assert.False(await IsGreetedAsync(silo.SiloPort, "theirs/silo"));
        Assert.False(await IsGreetedAsync(silo.SiloPort, null));
    }

    [Fact]
    public async Task Certificates_are_never_replaced_and_a_clients_do_not_serve_a_silo()
    {
        await Icepipe.RunAsync("certificates", "--out", folder.Root);

        Assert.Equal(2, (await Icepipe.RunAsync("certificates", "--out", folder.Root)).ExitCode);
        Assert.Throws<UnusableInputException>(() => ClusterTls.Load(folder["client"], ClusterTls.SiloUsage));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(folder["silo/tls.key"]) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    // Only the list is made; nothing is connected to.
    [Fact]
    public Task A_client_without_certificates_lists_no_gateway_beyond_loopback() =>
        Assert.ThrowsAsync<UnusableInputException>(Gateways.Parse("192.0.2.1", secured: false).GetGateways);

    private X509Certificate2 Certificate(string role) => X509CertificateLoader.LoadPkcs12(
        X509Certificate2.CreateFromPemFile(folder[$"{role}/tls.crt"], folder[$"{role}/tls.key"]).Export(X509ContentType.Pkcs12), null);

    // A silo speaks first to another silo, once the handshake is through.
    private async Task<bool> IsGreetedAsync(int port, string? role)
    {
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, port);
        await using var stream = new SslStream(socket.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "icepipe",
                ClientCertificates = role is null ? null : [Certificate(role)],
                RemoteCertificateValidationCallback = (_, peer, _, _) => peer?.Subject == "CN=icepipe silo",
            });
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(Wait.Limit) > 0;
        }
        catch (Exception fault) when (fault is IOException or AuthenticationException)
        {
            return false;
        }
    }
}
