using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using IcePipeline.Silo.Telemetry;

namespace IcePipeline.Tests.Silo;

public sealed class TelemetryTests
{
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
    public async Task A_collector_receives_each_stage_and_metrics_that_name_no_frame()
    {
        using var bench = new Bench().WithFrames(2);
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        var received = new ConcurrentDictionary<string, string>();
        _ = CollectAsync(collector, received);

        using var run = new IcepipeProcess(
            bench.Run(),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"http://{collector.LocalEndpoint}"),
            ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", $"http://{collector.LocalEndpoint}/own"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_EXPORTER_OTLP_TIMEOUT", "60000"),
            ("no_proxy", "127.0.0.1"));
        Assert.Equal(0, (await run.EndAsync()).ExitCode);

        // In protobuf a span's name is field 5: the tag '*', the length, and the text.
        string[] spans = ["submit", "read", "prepare", "infer", "pick", "assemble"];
        Assert.All(spans, name => Assert.Contains($"*{(char)name.Length}{name}", received["/v1/traces"], StringComparison.Ordinal));
        string[] metrics = ["icepipe.frames", "icepipe.stage.duration", "icepipe.queue.depth", "icepipe.reuse.lookups", "icepipe.storage.duration"];
        Assert.All(metrics, name => Assert.Contains(name, received["/own"], StringComparison.Ordinal));
        Assert.Contains(Bench.Segment, received["/v1/traces"], StringComparison.Ordinal);
        Assert.DoesNotContain(Bench.Segment, received["/own"], StringComparison.Ordinal);
    }

    private static async Task CollectAsync(TcpListener collector, ConcurrentDictionary<string, string> bodies)
    {
        while (true)
        {
            using var connection = await collector.AcceptTcpClientAsync();
            using var reader = new StreamReader(connection.GetStream(), Encoding.Latin1);
            var (path, length) = ((await reader.ReadLineAsync())!.Split(' ')[1], 0);
            while (await reader.ReadLineAsync() is { Length: > 0 } header)
            {
                length = header.Split(": ") is ["Content-Length", var value] && int.TryParse(value, out var stated) ? stated : length;
            }

            var body = new char[length];
            await reader.ReadBlockAsync(body);
            bodies[path] = bodies.GetValueOrDefault(path) + new string(body);
            await connection.GetStream().WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8.ToArray());
        }
    }
}
