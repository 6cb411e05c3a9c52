using Azure.Storage.Sas;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Cluster;

public sealed class AzureRunTests(Emulator emulator) : IClassFixture<Emulator>
{
    private readonly Azurite azurite = emulator.Azurite;

    [SkippableFact]
    public async Task With_a_SAS_a_labelled_campaign_goes_from_blobs_to_blobs_as_it_does_in_folders_and_no_secret_is_written()
    {
        using var bench = new Bench();
        await Icepipe.RunAsync("simulate", "--out", bench["sim"], "--frames", "3", "--traces", "80", "--bins", "300");
        var local = Bench.Report(await Icepipe.RunAsync(bench.Run("sim/frames", more: ["--labels", bench["sim/labels"]])));
        var (files, blobs) = (new LocalTree(bench["sim"]), new BlobTree(azurite.Account, BlobLocation.Parse("az://data")));
        files.AllFiles().ToList().ForEach(path => blobs.Write(path, stream => stream.Write(File.ReadAllBytes(files.Locate(path)))));
        var sas = azurite.Account.Blobs.GenerateAccountSasUri(
            new AccountSasBuilder(AccountSasPermissions.All, DateTimeOffset.UtcNow.AddHours(1), AccountSasServices.Blobs | AccountSasServices.Tables, AccountSasResourceTypes.All)).Query[1..];
        using var silo = new SiloProcess(
            ["--store", "az://data/store", "--root", "az://data"],
            [(AzureAccount.ConnectionVariable, azurite.ConnectionString(credential: $"SharedAccessSignature={sas}")), ("ICEPIPE_LOG", "debug")]);
        await silo.ReadyAsync();

        var outcome = await Icepipe.RunAsync("run", "az://data/frames", "--labels", "az://data/labels", "--out", "az://data/out/", "--model", "classical", "--cluster", silo.Gateway, "--json");

        Assert.Equal((local.Frames, local.Scores!.Ods), (Bench.Counts(outcome), Bench.Report(outcome).Scores!.Ods));
        var written = blobs.AllFiles().ToDictionary(path => path, path => new ResultFolder(blobs).Read(path) ?? []);
        Assert.Equal(Bench.Tables(bench.Output), written.Where(file => file.Key.EndsWith("/layers.csv", StringComparison.Ordinal)).ToDictionary(file => file.Key.Split('/')[^2], file => Digests.OfBytes(file.Value)));
        var signature = sas.Split('&').Single(part => part.StartsWith("sig=", StringComparison.Ordinal))[4..];
        Assert.All(
            [silo.Log, outcome.Output, outcome.Error, .. written.Values.Select(System.Text.Encoding.Latin1.GetString)],
            text => Assert.False(text.Contains(signature, StringComparison.Ordinal) || text.Contains(Uri.UnescapeDataString(signature), StringComparison.Ordinal)));
    }
}
