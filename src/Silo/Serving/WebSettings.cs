using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IcePipeline.Client.Cluster;
using IcePipeline.Silo.Api.Access;

namespace IcePipeline.Silo.Serving;

/// <param name="Chain">What stands between the certificate and an authority that browsers know.</param>
internal sealed record HttpsListener(IPEndPoint EndPoint, X509Certificate2 Certificate, X509Certificate2Collection Chain);

/// <summary>Where the console and the API are served, and to whom.</summary>
/// <param name="Port">Plain HTTP, on 127.0.0.1 alone.</param>
/// <param name="GatewayIsSecured">Whether the cluster's own clients need a certificate.</param>
internal sealed record WebSettings(int Port, HttpsListener? Https, AccessToken? Token, bool GatewayIsSecured)
{
    public const string TokenVariable = "ICEPIPE_TOKEN";

    public static AccessToken? ReadToken(string? file, string? variable, List<string> faults)
    {
        try
        {
            var secret = file is null ? variable?.Trim() : new FileInfo(file).Length > 4096 ? "" : File.ReadAllText(file).Trim();
            if (secret is null || AccessToken.IsFit(secret))
            {
                return secret is null ? null : new AccessToken(secret, TimeProvider.System);
            }

            faults.Add($"{file ?? $"${TokenVariable}"} must hold one word of {AccessToken.LeastLength} to 1,024 ASCII characters. 'openssl rand -hex 24' makes one.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            faults.Add($"--token-file cannot be read: {fault.Message}");
        }

        return null;
    }

    /// <param name="folder">Holds the certificate and its key.</param>
    public static HttpsListener? ReadHttps(string? address, string? folder, bool hasToken, bool rooted, List<string> faults)
    {
        if (address is null)
        {
            return null;
        }

        var known = faults.Count;
        (bool Given, string Need)[] needs =
        [
            (IPEndPoint.TryParse(address, out var endPoint) && address.EndsWith($":{endPoint.Port}", StringComparison.Ordinal), "an address and a port, such as 0.0.0.0:8443"),
            (hasToken, $"a token, from --token-file or ${TokenVariable}"),
            (folder is not null, "a certificate, from --https-certificate or --tls. 'icepipe certificates --host NAME' makes one"),
            (rooted, "--root, to say where its users may read and write"),
        ];
        faults.AddRange(needs.Where(need => !need.Given).Select(need => $"--https needs {need.Need}."));
        return faults.Count == known ? Load(endPoint!, folder!, faults) : null;
    }

    private static HttpsListener? Load(IPEndPoint endPoint, string folder, List<string> faults)
    {
        try
        {
            var (file, chain) = (Path.Combine(folder, ClusterTls.CertificateFile), new X509Certificate2Collection());
            using var pair = X509Certificate2.CreateFromPemFile(file, Path.Combine(folder, ClusterTls.KeyFile));
            chain.ImportFromPemFile(file);
            if (pair.Extensions.OfType<X509SubjectAlternativeNameExtension>().Any() && pair.NotAfter > DateTime.Now)
            {
                // Windows will not shake hands with a key that came straight from PEM.
                return new HttpsListener(endPoint, X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), chain);
            }

            faults.Add($"{file} has expired or names no host, so no browser would take it. 'icepipe certificates --host NAME' makes one.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            faults.Add($"{folder} must hold {ClusterTls.CertificateFile} and {ClusterTls.KeyFile} in PEM ({fault.Message})");
        }

        return null;
    }
}
