using System.Globalization;
using System.Text.Json;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Silo.Telemetry;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using OpenTelemetry;
using OpenTelemetry.Logs;

namespace IcePipeline.Tests.Silo;

public sealed class TelemetryTests
{
    private static readonly (string, string) Patient = ("OTEL_EXPORTER_OTLP_TIMEOUT", "60000");

    [Theory]
    [InlineData("", false)]
    [InlineData("OTEL_SERVICE_NAME=ice", false)]
    [InlineData("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT=x", false)]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=x OTEL_SDK_DISABLED=true", false)]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=x OTEL_TRACES_EXPORTER=none", false)]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=x", true)]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=x", true)]
    [InlineData("OTEL_TRACES_EXPORTER=otlp", true)]
    public void Nothing_is_exported_unless_the_variables_ask(string settings, bool asked)
    {
        var variables = settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(asked, TelemetryExport.IsAskedFor("TRACES", variables.GetValueOrDefault));
    }

    [Fact]
    public async Task A_collector_receives_each_stage_the_log_and_metrics_that_name_no_frame()
    {
        using var bench = new Bench().WithFrames(2);
        using var collector = new OtlpSink();

        using var run = new IcepipeProcess(bench.Run(), [.. collector.Variables, ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", $"{collector.Address}/own"), Patient]);
        Assert.Equal(0, (await run.EndAsync()).ExitCode);

        Assert.Subset(collector.Spans().Select(span => span.Name).ToHashSet(), new HashSet<string> { "submit", "campaign", "read", "prepare", "infer", "pick", "assemble", "report" });
        string[] metrics = ["icepipe.frames", "icepipe.stage.duration", "icepipe.queue.depth", "icepipe.reuse.lookups", "icepipe.storage.duration", "icepipe.device.time"];
        Assert.All(metrics, name => Assert.Contains(name, collector.Text("/own"), StringComparison.Ordinal));
        Assert.Contains("2 frames computed", collector.Text("/v1/logs"), StringComparison.Ordinal);
        Assert.Contains(Bench.Segment, collector.Text("/v1/traces"), StringComparison.Ordinal);
        Assert.DoesNotContain(Bench.Segment, collector.Text("/own"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_trace_follows_frames_from_their_submission_on_one_silo_through_another_to_their_transect()
    {
        using var bench = new Bench().WithFrames(64, traces: 40);
        bench.Put("Data_20120330_04_099.mat", "not a frame"u8.ToArray());
        using var collector = new OtlpSink();
        SiloProcess Start() => new(["--store", bench.Store, "--root", bench[""], "--lease-seconds", "120"], [.. collector.Variables, Patient, ("ICEPIPE_LOG_FORMAT", "json"), ("OMP_NUM_THREADS", "1")]);
        using SiloProcess first = Start(), second = Start();
        await Task.WhenAll(first.ReadyAsync(), second.ReadyAsync());

        var outcome = await Icepipe.RunAsync("run", bench.Input, "--out", bench.Output, "--model", "classical", "--cluster", first.Gateway, "--json");
        await Wait.UntilAsync(() => collector.Spans() is var all && all.Count(span => span.Name is "campaign" or "trace shard" or "assemble shard") >= 1 + 9 + 1);

        var spans = collector.Spans().ToDictionary(span => span.Id);
        var submit = spans.Values.Single(span => span.Name == "submit");
        string Lineage(SunkSpan span) => span.Parent.Length == 0 ? span.Name : $"{Lineage(spans[span.Parent])} > {span.Name}";
        var elsewhere = spans.Values.Where(span => span.Instance != submit.Instance).Select(Lineage).ToHashSet();
        Assert.All(spans.Values, span => Assert.Equal(submit.Trace, span.Trace));
        Assert.Contains("submit > trace shard > queue", elsewhere);
        Assert.All(["read", "prepare", "infer", "pick"], stage => Assert.Contains($"submit > trace shard > frame > {stage}", elsewhere));
        var transect = spans.Values.Single(span => Lineage(span) == "submit > assemble shard > assemble > transect");
        Assert.Equal(Bench.Report(outcome).Transects[0].Id, transect.Tags["icepipe.transect"]);

        var line = JsonSerializer.Deserialize<JsonElement>($"{first.Log}\n{second.Log}".Split('\n').Single(line => line.Contains("is quarantined", StringComparison.Ordinal)));
        Assert.Equal((submit.Trace, "warning"), (line.GetProperty("trace_id").GetString(), line.GetProperty("level").GetString()));
        Assert.Equal(spans[line.GetProperty("span_id").GetString()!].Tags["icepipe.frame"], line.GetProperty("fields").GetProperty("frame").GetString());

        const string computed = "icepipe_frames_total{icepipe_outcome=\"computed\"} ";
        var scraped = (await first.ScrapeAsync() + await second.ScrapeAsync()).Split('\n').Where(row => row.StartsWith(computed, StringComparison.Ordinal));
        Assert.Equal(64, scraped.Sum(row => int.Parse(row[computed.Length..], CultureInfo.InvariantCulture)));
    }

    [Fact]
    public async Task The_exit_does_not_wait_for_a_collector_that_has_stopped_answering()
    {
        using var collector = new OtlpSink { Silent = true };
        using var usual = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromHours(1) };
        var (line, address) = (new CollectorConnection(), new Uri(collector.Address));
        using var client = line.Through(usual, address);
        using var timeout = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => client.PostAsync(address, null, timeout.Token));

        line.HangUpSoon();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => client.PostAsync(address, null).WaitAsync(Wait.Limit));
    }

    [Fact]
    public void No_secret_is_in_a_line_of_the_log_or_in_an_exported_record()
    {
        using var printed = new StringWriter();
        var exported = new Records();
        using var factory = LoggerFactory.Create(logging => logging
            .AddOpenTelemetry(options => options.AddProcessor(new SecretRedactor()).AddProcessor(exported).IncludeFormattedMessage = true));

        var (address, fault) = (new Uri("http://127.0.0.1/store?sig=sesame"), new IOException("AccountKey=sesame"));
        var say = LoggerMessage.Define<Uri>(LogLevel.Error, default, "No answer from {Address}");
        say(factory.CreateLogger("Library"), address, fault);
        KeyValuePair<string, object?>[] state = [new("Address", address)];
        new SiloLogFormatter(json: true).Write(new LogEntry<object>(LogLevel.Error, "Library", default, state, fault, (_, _) => $"No answer from {address}"), null, printed);

        Assert.All([printed.ToString(), exported.Text], text => Assert.Equal((true, true, false), (
            text.Contains("sig=(hidden)", StringComparison.Ordinal), text.Contains("AccountKey=(hidden)", StringComparison.Ordinal), text.Contains("sesame", StringComparison.Ordinal))));
    }

    private sealed class Records : BaseProcessor<LogRecord>
    {
        public string Text { get; private set; } = "";

        public override void OnEnd(LogRecord data) => Text += $"{data.Body} {data.FormattedMessage} {data.Exception} {string.Concat(data.Attributes!)}";
    }
}
