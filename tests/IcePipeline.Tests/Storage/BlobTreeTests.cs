using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

public sealed class BlobTreeTests(Emulator emulator) : TreeContract, IClassFixture<Emulator>
{
    // Pages of two, so that every listing takes several.
    private protected override IFileTree Tree { get; } = new BlobTree(emulator.Azurite.Account, Emulator.NewPrefix(), pageSize: 2);
}
