using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Benchmarks;

/// <summary>Times the requests that each page of the console makes, in its own order, on a silo that has just started.</summary>
internal sealed class ConsoleBenchmark(HttpClient http)
{
    public static Verb Create()
    {
        var store = new Option<string>("--store") { Description = "A store with a finished campaign, as 'scale --keep' leaves one. The largest is shown, and none is changed.", Required = true };
        return new Verb("console", "Time the console's pages on a store.", "dotnet run --project tests/IcePipeline.Benchmarks -- console --store kept/500000/store") { store }.Does(async call =>
        {
            var campaigns = await Locations.OpenStore(Locations.Resolve(call.Get(store))).ListCampaignsAsync();
            var largest = campaigns.Where(status => status.Phase == CampaignPhase.Finished).MaxBy(status => status.Frames.Submitted)
                ?? throw new UnusableInputException($"{call.Get(store)} has no finished campaign.");
            using var silo = new SiloProcess(["--store", call.Get(store), "--read-root", largest.Output]);
            await silo.ReadyAsync();
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = 6 }) { BaseAddress = new Uri($"http://127.0.0.1:{silo.HttpPort}/api/v1/") };
            var rows = await new ConsoleBenchmark(http).MeasureAsync($"campaigns/{largest.Campaign}");

            // A silo that is killed stays in the store's list of members.
            await silo.Process.SignalAsync("TERM");
            await silo.Process.EndAsync();
            return call.Answer(new { Frames = largest.Frames.Submitted, Pages = rows },
            [
                $"{largest.Campaign}: {largest.Frames.Submitted:N0} frames",
                "| page | first visit, s | second, s |",
                "| --- | --- | --- |",
                .. rows.Select(row => $"| {row.Page} | {row.FirstSeconds:F2} | {row.SecondSeconds:F2} |"),
            ]);
        });
    }

    private static async Task<double> SecondsAsync(Func<Task> visit)
    {
        var clock = Stopwatch.StartNew();
        await visit();
        return clock.Elapsed.TotalSeconds;
    }

    private async Task<List<Row>> MeasureAsync(string campaign)
    {
        var (rows, transect, transects) = (new List<Row>(), "", 0);
        async Task TimeAsync(string page, Func<Task> visit) => rows.Add(new Row(page, await SecondsAsync(visit), await SecondsAsync(visit)));

        await TimeAsync("campaigns", () => GetAsync("campaigns?limit=25"));
        await TimeAsync("campaign", async () =>
        {
            await GetAsync(campaign);
            var page = (await GetAsync($"{campaign}/transects?limit=20", $"{campaign}/result", $"{campaign}/quarantined?limit=20", $"{campaign}/skipped?limit=20"))[0];
            (transect, transects) = ($"{campaign}/transects/{page.GetProperty("items")[0].GetProperty("id")}", page.GetProperty("total").GetInt32());
        });
        await TimeAsync("transect, with its echogram", () => OpenAsync(campaign, transect));
        await TimeAsync("map, until tracks show", async () =>
        {
            await GetAsync("campaigns?limit=1000");
            await GetAsync($"{campaign}/result");
            await GetAsync($"{campaign}/tracks?offset=0");
        });
        await TimeAsync($"map, the rest of {transects:N0} tracks", async () =>
        {
            for (var offset = 0; offset < transects;)
            {
                offset += (await GetAsync($"{campaign}/tracks?offset={offset}"))[0].GetProperty("items").GetArrayLength();
            }
        });
        await TimeAsync("models", () => GetAsync("models", "campaigns?limit=1000"));
        await TimeAsync("schedules", () => GetAsync("schedules"));
        await TimeAsync("cluster", () => GetAsync("server", "silos"));
        await TimeAsync("metrics", () => GetAsync("metrics"));
        return rows;
    }

    /// <summary>With the tiles that fill a plot about 1,000 pixels wide.</summary>
    private async Task OpenAsync(string campaign, string transect)
    {
        var detail = (await GetAsync(transect, campaign, $"{transect}/layers?points=1200"))[0];
        var (across, grid) = (detail.GetProperty("across"), detail.GetProperty("tiles"));
        if (grid.ValueKind == JsonValueKind.Null)
        {
            throw new CommandFailedException($"There is no echogram to time. {detail.GetProperty("tiles_absence")}");
        }

        var finest = (across.GetProperty("to").GetDouble() - across.GetProperty("from").GetDouble()) / grid.GetProperty("span").GetDouble();
        var level = Math.Max(0, (int)Math.Round(Math.Log2(finest * grid.GetProperty("width").GetInt32() / 1000)));
        await Task.WhenAll(Enumerable.Range(0, (int)Math.Ceiling(finest / (1 << level) - 1e-6))
            .Select(index => http.GetByteArrayAsync(new Uri($"{transect}/tiles/{level}/{index}.png", UriKind.Relative))));
    }

    private Task<JsonElement[]> GetAsync(params string[] routes) =>
        Task.WhenAll(routes.Select(async route => JsonElement.Parse(await http.GetByteArrayAsync(new Uri(route, UriKind.Relative)))));

    private sealed record Row(string Page, double FirstSeconds, double SecondSeconds);
}
