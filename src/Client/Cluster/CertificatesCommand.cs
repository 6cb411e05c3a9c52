using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using IcePipeline.Client.Commands;
using IcePipeline.Common;

namespace IcePipeline.Client.Cluster;

/// <summary>Makes an authority, has it sign for the silos and for the clients, and forgets its key, so that there is none to guard.</summary>
internal static class CertificatesCommand
{
    public static Verb Create()
    {
        var output = new Option<string>("--out") { Description = "The folder for silo/ and client/.", HelpName = "DIR", Required = true };
        var days = Options.WithDefault("--days", 825, "How long they are valid.");
        var hosts = new Option<string[]>("--host") { Description = "A name or address by which browsers reach 'serve --https'; repeat it for more.", HelpName = "NAME" };
        return new Verb("certificates", "Make the certificates that a cluster needs beyond this machine.", "icepipe certificates --out tls") { output, days, hosts }.Does(call =>
        {
            if (string.IsNullOrWhiteSpace(call.Get(output)) || call.Get(days) is < 1 or > 36500)
            {
                throw new UnusableInputException("--out must name a folder, and --days be from 1 to 36500.");
            }

            var (silo, client) = (Path.GetFullPath(Path.Combine(call.Get(output), "silo")), Path.GetFullPath(Path.Combine(call.Get(output), "client")));
            if (Path.Exists(silo) || Path.Exists(client))
            {
                throw new UnusableInputException($"{call.Get(output)} has certificates already, and a cluster may depend on them. Choose another --out.");
            }

            var names = NamesOf(call.Get(hosts) ?? []);

            // A day back, for clocks that are behind.
            var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(call.Get(days)));
            using var authority = MakeAuthority(from, until);
            Issue(authority, silo, "icepipe silo", [new(ClusterTls.SiloUsage), new(ClusterTls.ClientUsage)], names);
            Issue(authority, client, "icepipe client", [new(ClusterTls.ClientUsage)], names: null);
            return call.Answer(
                new { Silo = silo, Client = client, Expires = until },
                [$"For each silo:   --tls {silo}", $"For each client: --tls {client}", $"They expire on {until:yyyy-MM-dd}. Keep each {ClusterTls.KeyFile} secret."]);
        });
    }

    private static X509Extension? NamesOf(string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts)
        {
            if (IPAddress.TryParse(host, out var address))
            {
                names.AddIpAddress(address);
            }
            else
            {
                names.AddDnsName(Uri.CheckHostName(host) == UriHostNameType.Dns ? host : throw new UnusableInputException($"--host {host} is neither a host's name nor an address."));
            }
        }

        return hosts.Length > 0 ? names.Build() : null;
    }

    private static X509Certificate2 MakeAuthority(DateTimeOffset from, DateTimeOffset until)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=icepipe authority {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request.CreateSelfSigned(from, until);
    }

    private static void Issue(X509Certificate2 authority, string folder, string name, OidCollection usages, X509Extension? names)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(usages, critical: false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, includeKeyIdentifier: true, includeIssuerAndSerial: false));
        if (names is not null)
        {
            request.CertificateExtensions.Add(names);
        }

        using var certificate = request.Create(authority, authority.NotBefore, authority.NotAfter, RandomNumberGenerator.GetBytes(16));

        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, ClusterTls.AuthorityFile), authority.ExportCertificatePem() + "\n");
        File.WriteAllText(Path.Combine(folder, ClusterTls.CertificateFile), certificate.ExportCertificatePem() + "\n");
        var secret = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            secret.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(Path.Combine(folder, ClusterTls.KeyFile), secret);
        file.Write(Encoding.ASCII.GetBytes(key.ExportPkcs8PrivateKeyPem() + "\n"));
    }
}
