using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace IcePipeline.Benchmarks.Rig;

/// <param name="Parent">Empty for a root.</param>
/// <param name="Instance">The service.instance.id of the silo that sent it.</param>
internal sealed record SunkSpan(string Trace, string Id, string Parent, string Name, string Instance, Dictionary<string, string> Tags);

/// <summary>A collector on 127.0.0.1 that keeps what it is sent by OTLP over HTTP. Field numbers are those of opentelemetry-proto.</summary>
internal sealed class OtlpSink : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<(string Path, byte[] Body)> received = new();

    public OtlpSink()
    {
        listener.Prefixes.Add(Address + "/");
        listener.Start();
        _ = ListenAsync();
    }

    public string Address { get; } = $"http://127.0.0.1:{SparePorts.Take()}";

    /// <summary>It takes requests and never answers, which is the worst way to be dead.</summary>
    public bool Silent { get; init; }

    public (string, string)[] Variables => [("OTEL_EXPORTER_OTLP_ENDPOINT", Address), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"), ("no_proxy", "127.0.0.1")];

    public string Text(string path) => string.Concat(Bodies(path).Select(Encoding.Latin1.GetString));

    public List<SunkSpan> Spans() =>
    [
        .. from resourceSpans in Bodies("/v1/traces").SelectMany(request => Fields(request, 1))
           let instance = Attributes(Field(resourceSpans, 1), 1)["service.instance.id"]
           from span in Fields(resourceSpans, 2).SelectMany(scopeSpans => Fields(scopeSpans, 2))
           select new SunkSpan(Hex(span, 1), Hex(span, 2), Hex(span, 4), Encoding.UTF8.GetString(Field(span, 5)), instance, Attributes(span, 9)),
    ];

    public void Dispose() => listener.Abort();

    private static string Hex(byte[] message, int number) => Convert.ToHexStringLower(Field(message, number));

    private static Dictionary<string, string> Attributes(byte[] message, int number) =>
        Fields(message, number).ToDictionary(pair => Encoding.UTF8.GetString(Field(pair, 1)), pair => Encoding.UTF8.GetString(Field(Field(pair, 2), 1)));

    private static byte[] Field(byte[] message, int number) => Fields(message, number).FirstOrDefault([]);

    /// <summary>The length-delimited fields of one number in a protobuf message.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var key = reader.Read7BitEncodedInt();
            if ((key & 7) == 0)
            {
                reader.Read7BitEncodedInt64();
                continue;
            }

            var value = reader.ReadBytes((key & 7) switch { 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() });
            if (key >> 3 == number)
            {
                yield return value;
            }
        }
    }

    private IEnumerable<byte[]> Bodies(string path) => received.Where(request => request.Path == path).Select(request => request.Body);

    private async Task ListenAsync()
    {
        while (true)
        {
            _ = TakeAsync(await listener.GetContextAsync());
        }
    }

    private async Task TakeAsync(HttpListenerContext context)
    {
        using var body = new MemoryStream();
        await context.Request.InputStream.CopyToAsync(body);
        received.Enqueue((context.Request.Url!.AbsolutePath, body.ToArray()));
        if (!Silent)
        {
            context.Response.Close();
        }
    }
}
