using System.Text.Json;
using System.Text.RegularExpressions;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Client.Commands;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks;

/// <summary>Does to two real silos all that the alerts are for, while a real Prometheus watches, and then asks it every panel's query.</summary>
internal sealed partial class MonitoringCheck(Invocation call, string folder, SiloProcess[] silos, Prometheus prometheus)
{
    private const int LeaseSeconds = 20, SilentLeases = 12;

    private readonly DateTimeOffset start = DateTimeOffset.UtcNow;
    private readonly List<string> fired = [];

    public static Verb Create()
    {
        var files = Options.WithDefault("--files", "deploy/monitoring", "The folder of the alerts and dashboards.");
        return new Verb("monitoring", "Check that every alert fires and every panel has data. It needs prometheus.", "dotnet run --project tests/IcePipeline.Benchmarks -- monitoring") { files }.Does(async call =>
        {
            var rules = File.ReadAllText(Path.Combine(call.Get(files), "alerts.yaml"));
            using var scratch = new ScratchFolder();
            var folder = scratch.Path;
            SiloProcess Start() => new(["--store", $"{folder}/store", "--root", folder, "--lease-seconds", $"{LeaseSeconds}"], [("OMP_NUM_THREADS", "1")]);
            using SiloProcess first = Start(), second = Start();
            using var prometheus = new Prometheus($"{folder}/prometheus", Hurried(rules), [first, second]);
            var check = new MonitoringCheck(call, folder, [first, second], prometheus);
            await check.ProvokeAsync();
            return await check.AnswerAsync(rules, Directory.GetFiles(Path.Combine(call.Get(files), "dashboards"), "*.json"));
        });
    }

    // The rules' own waits are tested by promtool, on made-up series.
    private static string Hurried(string rules) => Wait().Replace(rules, "").Replace("> 1800", $"> {LeaseSeconds / 2}", StringComparison.Ordinal);

    [GeneratedRegex(@"^ +for: \w+$", RegexOptions.Multiline)]
    private static partial Regex Wait();

    [GeneratedRegex(@"(?<=- alert: )\w+")]
    private static partial Regex AlertName();

    private async Task ProvokeAsync()
    {
        await Task.WhenAll(silos.Select(silo => silo.ReadyAsync()).Append(IcepipeAsync("simulate", "--out", $"{folder}/simulated", "--frames", "8", "--segment-frames", "1", "--seed", "1001")));
        await Until.HoldsAsync("Prometheus has both silos", async () => (await prometheus.SamplesAsync("count(icepipe_queue_depth) == 2", start)).Length > 1);

        string[] labelled = ["run", $"{folder}/simulated/frames", "--labels", $"{folder}/simulated/labels"];
        await AskAsync([.. labelled, "--out", $"{folder}/better"]);
        await FiresAsync(["ScoreDropped"], () => AskAsync([.. labelled, "--out", $"{folder}/worse", "--model", "classical", "--compare-with", $"{folder}/better"]));
        await AskAsync([.. labelled, "--out", $"{folder}/reused"]);
        await AskAsync("train", "--simulated", "1", "--epochs", "1", "--steps-per-epoch", "20", "--width", "0.03125", "--crop-rows", "48", "--crop-columns", "32", "--validation-frames", "0");
        await FiresAsync(["FramesQuarantined", "LeasesExpiring"], RunBadlyAsync);
        await FiresAsync(["WorkStalled"], () => Task.CompletedTask, quietBefore: false);
        await FiresAsync(["SiloLost"], () => Task.Run(silos[1].Process.Kill));
    }

    // A campaign with bad files, some of whose shards go to a worker that is never heard of again. It stalls until their leases expire.
    private async Task RunBadlyAsync()
    {
        new DrawnFrames(Count: 200, SegmentFrames: 200, Traces: 4, Bins: 16).WriteTo(new LocalTree($"{folder}/tiny"));
        foreach (var file in Directory.GetFiles($"{folder}/tiny", "*.mat", SearchOption.AllDirectories).Take(30))
        {
            File.WriteAllText(file, file);
        }

        await using var cluster = await ClusterConnection.OpenAsync(silos[0].Gateway, cancellation: call.Cancellation);
        var campaign = AskAsync("run", $"{folder}/tiny", "--out", $"{folder}/tiny-result", "--model", "classical");
        await Task.WhenAll(Enumerable.Range(0, SilentLeases).Select(async _ =>
        {
            while (await cluster.Grains.Queue().LeaseAsync(call.Cancellation) is null && !campaign.IsCompleted)
            {
                // The queue itself waits before it answers.
            }
        }));
        await campaign;
    }

    /// <param name="quietBefore">Whether they must not have fired yet. On a crowded machine even a sound campaign meets the hurried limit of a stall.</param>
    private async Task FiresAsync(string[] alerts, Func<Task> provoke, bool quietBefore = true)
    {
        foreach (var alert in quietBefore ? alerts : [])
        {
            if (await HasFiredAsync(alert))
            {
                throw new CommandFailedException($"{alert} fired with no cause.\n{string.Join('\n', silos.Select(silo => silo.Log))}");
            }
        }

        await provoke();
        foreach (var alert in alerts)
        {
            await Until.HoldsAsync($"{alert} fires", () => HasFiredAsync(alert));
            await call.Notes.WriteLineAsync($"{alert} fired");
            fired.Add(alert);
        }
    }

    private async Task<bool> HasFiredAsync(string alert) => (await prometheus.SamplesAsync($$"""ALERTS{alertname="{{alert}}",alertstate="firing"}""", start)).Length > 0;

    private async Task<int> AnswerAsync(string rules, string[] dashboards)
    {
        var queries = new List<Query>();
        foreach (var panel in dashboards.Order(StringComparer.Ordinal).SelectMany(file => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(file)).GetProperty("panels").EnumerateArray()))
        {
            foreach (var target in panel.GetProperty("targets").EnumerateArray())
            {
                var samples = await prometheus.SamplesAsync(target.GetProperty("expr").GetString()!.Replace("$__rate_interval", "1m", StringComparison.Ordinal), start);
                queries.Add(new Query(panel.GetProperty("title").GetString()!, samples.Length, samples.DefaultIfEmpty().MaxBy(Math.Abs)));
            }
        }

        string[] faults =
        [
            .. AlertName().Matches(rules).Select(name => name.Value).Except(fired).Select(alert => $"Nothing here provokes {alert}."),
            .. queries.Where(query => query.Extreme == 0).Select(query => $"'{query.Panel}' has no data but zeros."),
        ];
        return call.Answer(
            new { Fired = fired, Queries = queries, Faults = faults },
            [$"Fired: {string.Join(", ", fired)}.", .. queries.Select(query => $"{query.Panel}: {query.Samples} samples, reaching {query.Extreme:G3}"), "The scores are on simulated data.", .. faults],
            faults.Length == 0 ? ExitCode.Done : ExitCode.Failed);
    }

    private Task AskAsync(params string[] words) => IcepipeAsync([.. words, "--cluster", silos[0].Gateway]);

    private static async Task IcepipeAsync(params string[] words)
    {
        using var command = Child.Icepipe(words);
        if (await command.EndAsync() is not (ExitCode.Done or ExitCode.Quarantined))
        {
            throw new CommandFailedException($"icepipe {words[0]} failed:\n{command.Log}");
        }
    }

    private sealed record Query(string Panel, int Samples, double Extreme);
}
