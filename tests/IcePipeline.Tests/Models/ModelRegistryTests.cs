using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Models;

public sealed class ModelRegistryTests : IDisposable
{
    private readonly TempFolder folder = new();

    private ModelRegistry Registry => new(new FolderStore(folder["store"]));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_model_is_found_by_name_digest_prefix_and_file()
    {
        var digest = await ImportAsync("0.3", "--name", "mine");
        await ModelsAsync("export", "mine", "--out", folder["mine.safetensors"]);

        Assert.Equal(digest, Digests.OfBytes(await File.ReadAllBytesAsync(folder["mine.safetensors"])));
        Assert.All(["mine", digest, digest[..6].ToUpperInvariant(), folder["mine.safetensors"]], reference =>
            Assert.Equal(digest, Planner.Make(new(folder.Root, folder["out"]) { Model = reference }, folder["store"]).Plan.ModelDigest));
        Assert.Contains("mine", (await ModelsAsync("show", "yours")).Error);
        Assert.Contains((await ModelsAsync("list")).Json.GetProperty("models").EnumerateArray(), model => model.GetProperty("digest").GetString() == digest && model.GetProperty("names")[0].GetString() == "mine");
    }

    [Fact]
    public async Task Promotions_are_undone_in_turn_back_to_the_shipped_model()
    {
        var (first, second) = (await ImportAsync("0.3"), await ImportAsync("0.4"));
        foreach (var digest in new[] { first, second, second })
        {
            await ModelsAsync("promote", digest[..8]);
        }

        foreach (var expected in new[] { second, first, ShippedModels.Find("default")?.Digest })
        {
            Assert.Equal(expected, await Registry.Names.DigestOfAsync("default"));
            Assert.Equal(expected == first || expected == second ? 0 : 2, (await ModelsAsync("promote", "--undo")).ExitCode);
        }

        Assert.Equal([first, second], (await Registry.Names.HistoryAsync("default")).Select(move => move.Digest));
    }

    [Fact]
    public async Task A_prefix_of_two_digests_is_refused()
    {
        var store = new FolderStore(folder["store"]);
        await store.CreateAsync(ModelRegistry.Key("abcdef01"), [1]);
        await store.CreateAsync(ModelRegistry.Key("abcdef02"), [1]);

        Assert.Contains("several digests", (await ModelsAsync("show", "abcdef")).Error);
    }

    [Theory]
    [InlineData("../up")]
    [InlineData("Mine")]
    [InlineData("abcdef12")]
    [InlineData("classical")]
    public async Task A_name_that_could_mislead_is_refused_and_nothing_is_stored(string name)
    {
        Assert.Equal(2, (await ModelsAsync("import", Repository.Fixture("state-dicts", "hed.pth"), "--name", name)).ExitCode);
        Assert.Empty(await Registry.ListAsync());
    }

    private Task<Outcome> ModelsAsync(params string[] args) => Icepipe.RunAsync(["models", .. args, "--store", folder["store"], "--json"]);

    private async Task<string> ImportAsync(string threshold, params string[] more) =>
        (await ModelsAsync(["import", Repository.Fixture("state-dicts", "hed.pth"), "--threshold", threshold, .. more])).Json.GetProperty("digest").GetString()!;
}
