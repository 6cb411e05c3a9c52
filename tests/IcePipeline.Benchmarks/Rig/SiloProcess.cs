using System.Net;
using System.Text.Json;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>A real 'icepipe serve' on 127.0.0.1, which can be ended and started again on the same ports.</summary>
internal sealed class SiloProcess : IDisposable
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, PooledConnectionLifetime = TimeSpan.Zero }) { Timeout = TimeSpan.FromSeconds(5) };

    private readonly string[] command;
    private readonly (string, string)[] variables;
    private string earlierLog = "";

    /// <param name="core">The one core that it may use.</param>
    /// <param name="supervised">As when started by hand. Otherwise <see cref="Process"/> is the silo itself, whose use of CPU and memory can be read.</param>
    public SiloProcess(string[] flags, (string, string)[]? variables = null, int? core = null, bool supervised = false)
    {
        command =
        [
            .. core is null ? [] : new[] { "taskset", "--cpu-list", $"{core}" },
            ThisProgram.FileName, .. ThisProgram.Arguments, "serve", "--gateway-port", $"{GatewayPort}", "--silo-port", $"{SiloPort}", "--http-port", $"{HttpPort}", .. flags,
        ];
        this.variables = [.. variables ?? [], ("ICEPIPE_RESTARTS", supervised ? "25" : "0")];
        Process = new Child(command[0], command[1..], this.variables);
    }

    public int GatewayPort { get; } = SparePorts.Take();

    public int SiloPort { get; } = SparePorts.Take();

    public int HttpPort { get; } = SparePorts.Take();

    public string Gateway => $"127.0.0.1:{GatewayPort}";

    public Child Process { get; private set; }

    public string Log => earlierLog + Process.Log;

    public void RestartIfEnded()
    {
        if (Process.HasExited)
        {
            earlierLog = Log + "\n";
            Process.Dispose();
            Process = new Child(command[0], command[1..], variables);
        }
    }

    /// <summary>Null if nothing answers.</summary>
    public async Task<HttpStatusCode?> ProbeAsync(string check)
    {
        try
        {
            using var answer = await Http.GetAsync(new Uri($"http://127.0.0.1:{HttpPort}/health/{check}"));
            return answer.StatusCode;
        }
        catch (Exception fault) when (fault is HttpRequestException or OperationCanceledException)
        {
            return null;
        }
    }

    public Task<string> ScrapeAsync() => Http.GetStringAsync(new Uri($"http://127.0.0.1:{HttpPort}/metrics"));

    public async Task<JsonElement> GetAsync(string route) => JsonElement.Parse(await Http.GetStringAsync(new Uri($"http://127.0.0.1:{HttpPort}/api/v1/{route}")));

    public Task ReadyAsync() => Until.HoldsAsync(
        $"the silo at {Gateway} is ready", async () => Process.HasExited ? throw new IOException($"The silo ended:\n{Log}") : await ProbeAsync("ready") == HttpStatusCode.OK);

    public void Dispose() => Process.Dispose();
}
