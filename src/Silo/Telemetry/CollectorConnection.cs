using System.Collections.Concurrent;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Carries the exporters' requests, and remembers which collectors fail, so that the program's exit does not wait for those.</summary>
internal sealed class CollectorConnection
{
    // Enough for a collector nearby that has only just come back.
    private static readonly TimeSpan LastChance = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<string, Collector> collectors = [];

    /// <param name="usual">The SDK's own client, which knows the OTEL_* certificates and timeout.</param>
    public HttpClient Through(HttpClient usual, Uri endpoint) =>
        new(new Handler(usual, collectors.GetOrAdd(endpoint.Authority, _ => new Collector(usual.Timeout)))) { Timeout = usual.Timeout };

    /// <summary>From now, all the last exports together have one timeout, or hardly any if their collector failed the last time.</summary>
    public void HangUpSoon()
    {
        foreach (var collector in collectors.Values)
        {
            collector.HungUp.CancelAfter(collector.Failing ? LastChance : collector.Timeout);
        }
    }

    private sealed record Collector(TimeSpan Timeout)
    {
        public CancellationTokenSource HungUp { get; } = new();

        public bool Failing { get; set; }
    }

    private sealed class Handler(HttpClient usual, Collector collector) : HttpMessageHandler
    {
        protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) => SendAsync(request, cancellationToken).GetAwaiter().GetResult();

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            // A message can be given to only one client.
            var copy = new HttpRequestMessage(request.Method, request.RequestUri) { Content = request.Content, Version = request.Version, VersionPolicy = request.VersionPolicy };
            foreach (var (name, values) in request.Headers)
            {
                copy.Headers.TryAddWithoutValidation(name, values);
            }

            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, collector.HungUp.Token);
            var answered = false;
            try
            {
                var response = await usual.SendAsync(copy, either.Token).ConfigureAwait(false);
                answered = true;
                return response;
            }
            finally
            {
                collector.Failing = !answered;
            }
        }
    }
}
