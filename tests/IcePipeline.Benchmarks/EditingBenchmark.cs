using System.CommandLine;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Storage;

namespace IcePipeline.Benchmarks;

/// <summary>Times a correction as the viewer makes it, from sending it until the new years, rates and lines have come back.</summary>
internal sealed class EditingBenchmark(HttpClient http, string campaign, string transect)
{
    public static Verb Create()
    {
        var result = new Argument<string>("RESULT") { Description = "A result to spare, such as the demo's. Its first transect is corrected, and the corrections are taken back." };
        var store = new Option<string>("--store") { Description = "The store that made it.", Required = true };
        return new Verb("editing", "Time corrections in the console.", "dotnet run --project tests/IcePipeline.Benchmarks -- editing demo --store store") { result, store }.Does(async call =>
        {
            var folder = Locations.Resolve(call.Get(result));
            var summary = ResultDocuments.Report(Locations.OpenTree(folder)).Transects[0];
            using var silo = new SiloProcess(["--store", call.Get(store), "--root", folder]);
            await silo.ReadyAsync();
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://127.0.0.1:{silo.HttpPort}/api/v1/") };
            var campaign = $"campaigns/{CampaignRecord.IdOf(folder)}";
            var rows = await new EditingBenchmark(http, campaign, $"{campaign}/transects/{summary.Id}").MeasureAsync(summary.LengthKm ?? 0);
            await silo.Process.SignalAsync("TERM");
            await silo.Process.EndAsync();
            return call.Answer(
                new { summary.LengthKm, summary.Picks, Steps = rows },
                [$"{summary.Id}: {summary.LengthKm:N0} km, {summary.Picks:N0} picks", "| step | seconds |", "| --- | --- |", .. rows.Select(row => $"| {row.Step} | {row.Seconds:F2} |")]);
        });
    }

    private async Task<List<Row>> MeasureAsync(double lengthKm)
    {
        var (rows, ids) = (new List<Row>(), new List<string>());
        async Task TimeAsync(string step, Func<Task<HttpResponseMessage>> send)
        {
            var clock = Stopwatch.StartNew();
            using var answer = (await send()).EnsureSuccessStatusCode();
            await GetAsync("");
            await GetAsync("/layers?points=1200");
            rows.Add(new Row(step, clock.Elapsed.TotalSeconds));
            ids.AddRange(await answer.Content.ReadAsStringAsync() is { Length: > 0 } kept ? [$"{JsonElement.Parse(kept).GetProperty("id")}"] : []);
        }

        Task EditAsync(string action, IEnumerable<object> points, int? year = null) => TimeAsync(action, () => http.PostAsJsonAsync($"{transect}/corrections", new { action, points, year }));
        var (left, right) = (await GetAsync($"/picks?at={0.4 * lengthKm}"), await GetAsync($"/picks?at={0.5 * lengthKm}"));
        JsonElement Pick(JsonElement reading, int place) => reading.GetProperty("picks")[place];
        object Point(JsonElement reading, int place) => new { frame = reading.GetProperty("frame"), trace = reading.GetProperty("trace"), bin = Pick(reading, place).GetProperty("values").GetProperty("bin") };
        var line = await GetAsync($"/echo?x={left.GetProperty("x")}&y={Pick(left, 4).GetProperty("y")}&x2={right.GetProperty("x")}&y2={Pick(right, 4).GetProperty("y")}&reach=1&bend=true");

        await TimeAsync("choosing the first tool", () => http.PostAsync(new Uri($"{transect}/prepare", UriKind.Relative), null));
        await EditAsync("year", [Point(left, 8)], Pick(left, 8).GetProperty("values").GetProperty("year").GetInt32() - 1);
        await EditAsync("crust", [Point(left, 3)]);
        await EditAsync("delete", [Point(left, 12)]);
        await EditAsync("line", line.EnumerateArray().Select(placed => (object)placed.GetProperty("point")));
        await EditAsync("reject", [Point(left, 0), Point(right, 0)]);
        foreach (var id in ids.ToList())
        {
            await TimeAsync("undo", () => http.DeleteAsync(new Uri($"{campaign}/corrections/{id}", UriKind.Relative)));
        }

        return rows;
    }

    private async Task<JsonElement> GetAsync(string route) => JsonElement.Parse(await http.GetByteArrayAsync(new Uri(transect + route, UriKind.Relative)));

    private sealed record Row(string Step, double Seconds);
}
