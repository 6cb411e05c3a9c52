using System.CommandLine;
using System.Text.Json;
using IcePipeline.Client;
using IcePipeline.Silo;

namespace IcePipeline.Tests.Promises;

public sealed class PromiseTests
{
    [Fact]
    public void No_public_type_or_member_is_taken_away() =>
        PromiseList.Hold("api.txt", new[] { typeof(UnusableInputException), typeof(IcePipelineClient) }.SelectMany(type => PublicApi.Of(type.Assembly)));

    [Fact]
    public void No_command_flag_or_choice_is_taken_away() => PromiseList.Hold("commands.txt", CommandList.Create().SelectMany(command => Words(command, command.Name)));

    [Fact]
    public async Task No_route_parameter_or_key_of_the_HTTP_API_is_taken_away()
    {
        using var served = new ServedBench();
        await served.InitializeAsync();

        var document = await served.GetAsync("openapi.json");

        var routes = Members(document, "paths").SelectMany(path => path.Value.EnumerateObject().SelectMany(method =>
            Items(method.Value, "parameters").Select(parameter => $" {parameter.GetProperty("name")}").Append("").Select(parameter => $"{method.Name.ToUpperInvariant()} {path.Name}{parameter}")));
        var keys = Members(document.GetProperty("components"), "schemas").SelectMany(schema =>
            Members(schema.Value, "properties").Select(key => $"{schema.Name}.{key.Name}").Concat(Items(schema.Value, "enum").Select(name => $"{schema.Name} = {name}")));
        PromiseList.Hold("routes.txt", routes.Concat(keys));
    }

    [Fact]
    public async Task No_key_of_an_answer_and_no_file_key_or_column_of_a_result_is_taken_away()
    {
        using var bench = new Bench().WithFrames(2);
        bench.Put("Data_20120330_04_003.mat", []);
        var (lines, store) = (new List<string>(), new[] { "--store", bench.Store });
        async Task AskAsync(string command, string[] words, string variant = "")
        {
            var outcome = await Icepipe.RunAsync([.. command.Split(' '), .. words, "--json"]);
            Assert.True(outcome.ExitCode is 0 or 3 || variant == " (refused)", outcome.Error);
            lines.AddRange(Keys(outcome.Json).Select(key => $"{command}{variant}: {key}"));
        }

        await AskAsync("inspect", [bench["in/Data_20120330_04_001.mat"]]);
        await AskAsync("inspect", [bench["absent"]], " (refused)");
        await AskAsync("simulate", ["--out", bench["sim"], "--frames", "1", "--traces", "64", "--bins", "400", "--format", "png"]);
        await AskAsync("evaluate", ["--predictions", bench["sim/frames"], "--labels", bench["sim/labels"], "--thresholds", "3"]);
        await AskAsync("run", [.. bench.Run()[1..^1], "--dry-run"], " --dry-run");
        await AskAsync("run", [.. bench.Run()[1..^1], "--export", "all", "--tie", "1=2011"]);
        await AskAsync("run", [.. bench.Run(output: "again")[1..^1], "--compare-with", bench.Output]);
        await AskAsync("run", [.. bench.Run("sim/frames", "scored")[1..^1], "--labels", bench["sim/labels"]]);
        await AskAsync("status", store);
        await AskAsync("status", [bench.Output, .. store], " ID");
        await AskAsync("cancel", [bench.Output, .. store]);
        await AskAsync("train", ["--simulated", "1", "--epochs", "1", "--steps-per-epoch", "1", "--width", "0.03125", "--crop-rows", "48", "--crop-columns", "32", "--validation-frames", "1", "--name", "mine", .. store]);
        await AskAsync("models export", ["mine", "--out", bench["mine.safetensors"], .. store]);
        await AskAsync("models import", [bench["mine.safetensors"], .. store]);
        await AskAsync("models promote", ["mine", .. store]);
        await AskAsync("models show", ["mine", .. store]);
        await AskAsync("models list", store);
        await AskAsync("models compare", ["mine", "classical", .. store]);
        await AskAsync("schedule add", ["nightly", bench.Input, "--out", bench["nightly"], "--cron", "@daily", "--model", "classical", .. store]);
        await AskAsync("schedule run-now", ["nightly", .. store]);
        await AskAsync("schedule list", store);
        await AskAsync("schedule remove", ["nightly", .. store]);
        await AskAsync("gc", ["--dry-run", .. store]);
        await AskAsync("certificates", ["--out", bench["tls"]]);
        await AskAsync("doctor", store);

        var files = Directory.GetFiles(Path.Combine(bench.Output, "transects"), "*", SearchOption.AllDirectories).Append(bench["nightly/latest.json"]);
        PromiseList.Hold("keys.txt", lines.Concat(files.SelectMany(file => Contents(file).Select(part => $"{Path.GetFileName(file)}: {part}").Append(Path.GetFileName(file)))));
    }

    private static IEnumerable<string> Words(Command command, string name) => command.Hidden ? [] :
    [
        name,
        .. command.Arguments.Select((argument, place) => $"{name} argument {place + 1}{(argument.Arity.MinimumNumberOfValues > 0 ? ", required" : "")}"),
        .. command.Options.Where(flag => !flag.Hidden).SelectMany(flag =>
            Choices(flag).Select(choice => $" {choice}").Append(flag.Required ? ", required" : "").Select(rest => $"{name} {flag.Name}{rest}")),
        .. command.Subcommands.SelectMany(part => Words(part, $"{name} {part.Name}")),
    ];

    // The help spells a choice as a|b, and other values in capitals.
    private static IEnumerable<string> Choices(Option flag) => flag.HelpName is { } help && help.Contains('|') ? help.Split('|').Where(word => word.Any(char.IsLower)) : [];

    private static IEnumerable<string> Contents(string file) => Path.GetExtension(file) switch
    {
        ".csv" => File.ReadLines(file).First().Split(','),
        ".json" or ".geojson" => Keys(JsonElement.Parse(File.ReadAllBytes(file))),
        _ => [],
    };

    private static IEnumerable<string> Keys(JsonElement value, string path = "") => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Keys(member.Value, $"{path}{member.Name}.").Append(path + member.Name)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Keys(item, $"{path.TrimEnd('.')}[].")),
        _ => [],
    };

    private static JsonProperty[] Members(JsonElement parent, string key) => parent.TryGetProperty(key, out var value) ? [.. value.EnumerateObject()] : [];

    private static JsonElement[] Items(JsonElement parent, string key) => parent.TryGetProperty(key, out var value) ? [.. value.EnumerateArray()] : [];
}
