using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IcePipeline.Common;
using Orleans.Connections.Security;

namespace IcePipeline.Client.Cluster;

/// <summary>One side of mutual TLS, from a folder. A peer is trusted if the cluster's own authority signed it; its host name does not matter.</summary>
internal sealed class ClusterTls(X509Certificate2 own, X509Certificate2 authority)
{
    // The names that a Kubernetes TLS secret has.
    public const string AuthorityFile = "ca.crt", CertificateFile = "tls.crt", KeyFile = "tls.key";

    /// <summary>The extended key usages. A client's certificate lacks the first, so it cannot pass for a silo.</summary>
    public const string SiloUsage = "1.3.6.1.5.5.7.3.1", ClientUsage = "1.3.6.1.5.5.7.3.2";

    /// <param name="usage">What the certificate must be good for.</param>
    public static ClusterTls Load(string folder, string usage)
    {
        try
        {
            using var pair = X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

            // Windows will not shake hands with a key that came straight from PEM.
            var own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
            var tls = new ClusterTls(own, X509Certificate2.CreateFromPem(File.ReadAllText(Path.Combine(folder, AuthorityFile))));
            return tls.Trusts(own, usage) ? tls : throw new UnusableInputException(
                $"{folder}: {CertificateFile} has expired, was not signed by {AuthorityFile}, or is not a {(usage == SiloUsage ? "silo" : "client")}'s.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new UnusableInputException($"{folder} must hold {AuthorityFile}, {CertificateFile} and {KeyFile}, as 'icepipe certificates' makes them ({fault.Message})", fault);
        }
    }

    /// <param name="peerUsage">What the other side's certificate must be good for.</param>
    public TlsOptions Options(string peerUsage) => new()
    {
        LocalCertificate = own,
        RemoteCertificateMode = RemoteCertificateMode.RequireCertificate,
        ClientCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateValidation = (peer, _, _) => Trusts(peer, peerUsage),
        SslProtocols = SslProtocols.None,
        OnAuthenticateAsClient = (_, options) => options.TargetHost = "icepipe",
    };

    private bool Trusts(X509Certificate2 certificate, string usage)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { authority },
            ApplicationPolicy = { new Oid(usage) },
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        return chain.Build(certificate);
    }
}
