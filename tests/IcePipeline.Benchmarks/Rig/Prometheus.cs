using System.Globalization;
using System.Text.Json;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>A real Prometheus on 127.0.0.1, from the PATH, which scrapes silos and evaluates rules each second.</summary>
internal sealed class Prometheus : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Child process;

    public Prometheus(string folder, string rules, IEnumerable<SiloProcess> silos)
    {
        var address = $"127.0.0.1:{SparePorts.Take()}";
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "rules.yaml"), rules);
        File.WriteAllText(Path.Combine(folder, "prometheus.yaml"), $$"""
            global: {scrape_interval: 1s, evaluation_interval: 1s}
            rule_files: [rules.yaml]
            scrape_configs:
              - {job_name: icepipe, static_configs: [{targets: {{JsonSerializer.Serialize(silos.Select(silo => $"127.0.0.1:{silo.HttpPort}"))}}}]}
            """);
        http.BaseAddress = new Uri($"http://{address}/");
        process = new Child("prometheus", [$"--config.file={folder}/prometheus.yaml", $"--storage.tsdb.path={folder}/data", $"--web.listen-address={address}"]);
    }

    /// <summary>The samples that are numbers, which a query gives from <paramref name="since"/> until now. None while Prometheus starts.</summary>
    public async Task<double[]> SamplesAsync(string query, DateTimeOffset since)
    {
        JsonElement answer;
        try
        {
            var range = $"start={since.ToUnixTimeSeconds()}&end={DateTimeOffset.UtcNow.ToUnixTimeSeconds()}&step=1";
            using var response = await http.GetAsync(new Uri($"api/v1/query_range?query={Uri.EscapeDataString(query)}&{range}", UriKind.Relative));
            answer = JsonSerializer.Deserialize<JsonElement>(await response.Content.ReadAsStringAsync());
        }
        catch (Exception fault) when (fault is HttpRequestException or JsonException)
        {
            return process.HasExited ? throw new IOException($"Prometheus ended:\n{process.Log}") : [];
        }

        return answer.TryGetProperty("error", out var error) ? throw new IOException($"{query}: {error}") :
        [
            .. answer.GetProperty("data").GetProperty("result").EnumerateArray().SelectMany(series => series.GetProperty("values").EnumerateArray())
                .Select(sample => double.TryParse(sample[1].GetString(), CultureInfo.InvariantCulture, out var value) ? value : double.NaN).Where(double.IsFinite),
        ];
    }

    public void Dispose()
    {
        process.Dispose();
        http.Dispose();
    }
}
