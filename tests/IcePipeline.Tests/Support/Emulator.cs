using IcePipeline.Benchmarks.Rig;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Tests.Support;

/// <summary>Azurite for one class of tests, which are skipped if it is not installed.</summary>
public sealed class Emulator : IAsyncLifetime
{
    private Azurite? azurite;

    internal Azurite Azurite => azurite ?? throw new SkipException(Azurite.HowToInstall);

    public async Task InitializeAsync() => azurite = Azurite.Script is null ? null : await Azurite.StartAsync();

    public Task DisposeAsync()
    {
        azurite?.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>In a container that does not exist yet.</summary>
    internal static BlobLocation NewPrefix() => new($"test-{Guid.NewGuid():N}", "some/prefix");
}
