using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;
using IcePipeline.Common;

namespace IcePipeline.Storage.Blobs;

/// <summary>The storage account behind az:// locations. Its secret comes from the environment alone, so no location or command line holds one.</summary>
internal sealed class AzureAccount
{
    public const string ConnectionVariable = "ICEPIPE_AZURE_CONNECTION_STRING", NameVariable = "ICEPIPE_AZURE_ACCOUNT";
    public const string SasVariable = "ICEPIPE_AZURE_SAS", IdentityVariable = "ICEPIPE_AZURE_MANAGED_IDENTITY";

    private static readonly Lazy<AzureAccount> Configured = new(() => From(Environment.GetEnvironmentVariable), LazyThreadSafetyMode.PublicationOnly);

    public AzureAccount(string connectionString)
    {
        ConnectionString = connectionString;
        try
        {
            Blobs = new BlobServiceClient(connectionString, BlobOptions());
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's message may quote the string.
            throw new UnusableInputException($"${ConnectionVariable} is not a storage account's connection string.");
        }
    }

    private AzureAccount(string name, TokenCredential identity)
    {
        Identity = (Endpoint(name, "table"), identity);
        Blobs = new BlobServiceClient(Endpoint(name, "blob"), identity, BlobOptions());
    }

    public static AzureAccount Current => Configured.Value;

    public BlobServiceClient Blobs { get; }

    /// <summary>Null with a managed identity.</summary>
    public string? ConnectionString { get; }

    public (Uri Tables, TokenCredential Credential)? Identity { get; }

    /// <summary>Exactly one way in must be given. Nothing is ever tried by default.</summary>
    public static AzureAccount From(Func<string, string?> variable)
    {
        return (Given(ConnectionVariable), Given(NameVariable), Given(SasVariable), Given(IdentityVariable)) switch
        {
            ({ } connection, null, null, null) => new(connection),
            (null, { } name, { } sas, null) => new($"BlobEndpoint={Endpoint(name, "blob")};TableEndpoint={Endpoint(name, "table")};SharedAccessSignature={sas.TrimStart('?')}"),
            (null, { } name, null, "system") => new(name, new ManagedIdentityCredential(ManagedIdentityId.SystemAssigned)),
            (null, { } name, null, { } client) when Guid.TryParse(client, out _) => new(name, new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(client))),
            _ => throw new UnusableInputException(
                $"An az:// location needs either ${ConnectionVariable} alone, or ${NameVariable} with one of ${SasVariable} and ${IdentityVariable} ('system' or a client id)."),
        };

        string? Given(string name) => variable(name)?.Trim() is { Length: > 0 } value ? value : null;
    }

    /// <summary>The library's own retries only bridge a moment. Callers wait out anything longer, and can say why meanwhile.</summary>
    public static T WithBriefRetries<T>(T options)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.MaxDelay) = (3, TimeSpan.FromSeconds(0.25), TimeSpan.FromSeconds(2));
        return options;
    }

    // A fixed version of the service's API, since the library's newest reaches regions and emulators late.
    private static BlobClientOptions BlobOptions() => WithBriefRetries(new BlobClientOptions(BlobClientOptions.ServiceVersion.V2024_11_04));

    private static Uri Endpoint(string name, string service) => name.Length is >= 3 and <= 24 && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c))
        ? new Uri($"https://{name}.{service}.core.windows.net")
        : throw new UnusableInputException($"${NameVariable} must be a storage account's name: 3 to 24 lower-case letters and digits.");
}
