using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using IcePipeline.Benchmarks.Rig;

namespace IcePipeline.Tests.Support;

/// <summary>A real silo whose one root is a bench's folder "in". Its API is at <see cref="Http"/>.</summary>
public sealed class ServedBench : IAsyncLifetime, IDisposable
{
    public ServedBench()
    {
        Directory.CreateDirectory(Bench.Input);
        Silo = new SiloProcess(["--store", Bench.Store, "--root", Bench.Input, "--lease-seconds", "600"], [("OMP_NUM_THREADS", "1")]);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"{Address}/api/v1/"), Timeout = Wait.Limit };
    }

    internal Bench Bench { get; } = new();

    internal SiloProcess Silo { get; }

    internal HttpClient Http { get; }

    internal string Address => $"http://127.0.0.1:{Silo.HttpPort}";

    public Task InitializeAsync() => Silo.ReadyAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Array.ForEach<IDisposable>([Http, Silo, Bench], part => part.Dispose());

    internal async Task RestartAsync()
    {
        await Silo.Process.SignalAsync("TERM");
        await Silo.Process.EndAsync();
        Silo.RestartIfEnded();
        await Silo.ReadyAsync();
    }

    internal async Task<JsonElement> GetAsync(string route) => await ExpectAsync(HttpStatusCode.OK, Http.GetAsync(route));

    /// <summary>Runs a campaign with the classical model to its end, and gives its route.</summary>
    internal async Task<string> RunAsync(string input, string output, params string[] exports)
    {
        var request = new { input = Bench[$"in/{input}"], output = Bench[$"in/{output}"], model = "classical", exports };
        var route = $"campaigns/{(await ExpectAsync(HttpStatusCode.Accepted, Http.PostAsJsonAsync("campaigns", request))).GetProperty("campaign")}";
        await EndAsync(route);
        return route;
    }

    internal async Task<JsonElement> EndAsync(string route)
    {
        await Wait.UntilAsync(async () => !(await GetAsync(route)).GetProperty("running").GetBoolean());
        return await GetAsync(route);
    }

    internal static async Task<JsonElement> ExpectAsync(HttpStatusCode status, Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode}: {text}");
        return text.Length > 0 ? JsonElement.Parse(text) : default;
    }

    /// <summary>The cause that a refusal gives.</summary>
    internal static async Task<string> RefusalAsync(HttpStatusCode status, Task<HttpResponseMessage> sending) => (await ExpectAsync(status, sending)).GetProperty("detail").GetString()!;
}
