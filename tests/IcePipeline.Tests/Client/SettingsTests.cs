using System.CommandLine;
using System.Text;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Settings;
using IcePipeline.Common;
using IcePipeline.Silo;

namespace IcePipeline.Tests.Client;

public sealed class SettingsTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("""{ "seed": 2 }""", null, "", 2)]
    [InlineData("""{ "simulate": { "seed": 3 }, "seed": 2, "train": { "seed": 9 }, }""", null, "", 3)]
    [InlineData("""{ "--Seed": "4" } // as typed""", null, "", 4)]
    [InlineData("""{ "seed": 2 }""", "5", "", 5)]
    [InlineData("""{ "seed": 2 }""", "5", "--seed 6", 6)]
    public async Task A_flag_comes_before_the_environment_and_that_before_the_file(string json, string? variable, string flags, int seed)
    {
        var outcome = await SimulateAsync(Encoding.UTF8.GetBytes(json), variable, flags);

        Assert.Equal(seed, outcome.Json.GetProperty("seed").GetInt32());
    }

    [Fact]
    public async Task A_file_as_Windows_saves_it_is_read() =>
        Assert.Equal(7, (await SimulateAsync([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("{\r\n\"seed\": 7\r\n}\r\n")])).Json.GetProperty("seed").GetInt32());

    [Theory]
    [InlineData("""{ "treshold": 1, "run": { "seed": 1 } }""", "'treshold' is neither", "'run.seed' is neither")]
    [InlineData("""{ "transect_kms": 1, "detach": true }""", "Did you mean traces or transect-km?", "'detach' is neither")]
    [InlineData("""{ "seed": 1, "SEED": 2, "store": null }""", "'SEED' is given twice", "'store' must be text")]
    [InlineData("""{ "seed": "many" }""", "many", "--seed")]
    [InlineData("""{ "store": "C:\data" }""", "not JSON at line 1", "paths")]
    [InlineData("", "empty", "cannot be read")]
    [InlineData("""{ "seed": [[[[[[[[[1]]]]]]]]] }""", "nests past the limit of 8", "line 1")]
    [InlineData("[]", "one JSON object", "store")]
    public async Task Every_fault_is_named_with_the_file_and_nothing_is_done(string json, string first, string second)
    {
        var outcome = await SimulateAsync(Encoding.UTF8.GetBytes(json));

        Assert.Equal(2, outcome.ExitCode);
        Assert.All([$"{folder["settings.json"]}: ", first, second], words => Assert.Contains(words, outcome.Error, StringComparison.Ordinal));
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public async Task A_file_past_the_limit_is_refused() => Assert.Contains("limit of 1 MB", (await SimulateAsync(Encoding.UTF8.GetBytes("{}".PadRight(2 << 20)))).Error);

    [Fact]
    public async Task A_mutated_file_gives_settings_or_a_clear_error()
    {
        var (path, root) = (folder["settings.json"], new RootCommand());
        CommandList.Create().ToList().ForEach(root.Subcommands.Add);

        var failures = await Mutants.FailuresAsync("""{ "store": "caf\u00e9", "run": { "threshold": 0.45, "export": ["netcdf", "opr"] } }"""u8.ToArray(), Mutants.OfText, bytes =>
        {
            File.WriteAllBytes(path, bytes);
            SettingsFile.Read(path, root);
        });

        Assert.All(failures, failure => Assert.StartsWith($"{path}: ", Assert.IsType<UnusableInputException>(failure).Message));
    }

    [Fact]
    public async Task A_store_that_is_typed_hides_the_files_cluster()
    {
        File.WriteAllText(folder["settings.json"], """{ "cluster": "127.0.0.1:1" }""");

        var outcome = await Icepipe.RunAsync("status", "--store", folder["store"], "--settings", folder["settings.json"]);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    public void Dispose() => folder.Dispose();

    private async Task<Outcome> SimulateAsync(byte[] settings, string? seed = null, string flags = "")
    {
        File.WriteAllBytes(folder["settings.json"], settings);
        using StringWriter output = new(), error = new();
        var environment = new Dictionary<string, string?> { ["ICEPIPE_SETTINGS"] = folder["settings.json"], ["ICEPIPE_SEED"] = seed, ["ICEPIPE_OUT"] = folder["out"] };
        string[] args = ["simulate", "--frames", "1", "--traces", "16", "--bins", "64", "--json", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        return new Outcome(await CommandLine.RunAsync(CommandList.Create(), args, output, error, environment.GetValueOrDefault), output.ToString(), error.ToString());
    }
}
