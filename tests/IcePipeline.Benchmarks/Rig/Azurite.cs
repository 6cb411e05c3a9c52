using System.Security.Cryptography;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Microsoft's storage emulator on 127.0.0.1, in memory, with an account and a key of its own, and with its telemetry off.</summary>
internal sealed class Azurite : IDisposable
{
    public const string AccountName = "icepipetest", HowToInstall = "needs Azurite: npm ci --prefix tests/azurite";

    private readonly Child node;

    private Azurite() => node = new Child(
        "node",
        [
            Script!, "--disableTelemetry", "--silent", "--inMemoryPersistence", "--disableProductStyleUrl", "--skipApiVersionCheck",
            "--blobHost", "127.0.0.1", "--blobPort", $"{BlobPort}", "--queueHost", "127.0.0.1", "--queuePort", $"{SparePorts.Take()}", "--tableHost", "127.0.0.1", "--tablePort", $"{TablePort}",
        ],
        ("AZURITE_ACCOUNTS", $"{AccountName}:{Key}"), ("APPLICATION_INSIGHTS_NO_STATSBEAT", "1"));

    /// <summary>Null if it is not installed.</summary>
    public static string? Script { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(64));

    public int BlobPort { get; } = SparePorts.Take();

    public int TablePort { get; } = SparePorts.Take();

    public AzureAccount Account => new(ConnectionString());

    public static async Task<Azurite> StartAsync()
    {
        var azurite = Script is null ? throw new IOException($"This {HowToInstall}") : new Azurite();
        await Until.HoldsAsync("Azurite listens", () => azurite.node.HasExited
            ? throw new IOException($"Azurite did not start:\n{azurite.node.Log}")
            : azurite.node.Log.Contains("Table service is successfully listening", StringComparison.Ordinal));
        return azurite;
    }

    /// <param name="credential">In place of the account's key.</param>
    public string ConnectionString(int? blobPort = null, int? tablePort = null, string? credential = null) =>
        $"{credential ?? $"DefaultEndpointsProtocol=http;AccountName={AccountName};AccountKey={Key}"};" +
        $"BlobEndpoint=http://127.0.0.1:{blobPort ?? BlobPort}/{AccountName};TableEndpoint=http://127.0.0.1:{tablePort ?? TablePort}/{AccountName}";

    public void Dispose() => node.Dispose();

    private static string? Find(DirectoryInfo? folder) => folder is null ? null
        : Path.Combine(folder.FullName, "tests", "azurite", "node_modules", "azurite", "dist", "src", "azurite.js") is var script && File.Exists(script) ? script
        : Find(folder.Parent);
}
