using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Date.Checks;
using IcePipeline.Silo.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Results;

/// <summary>A campaign's report without its long lists, which have routes of their own.</summary>
/// <param name="Whole">False until the folder holds a whole result. Only the transects and quarantined frames are known before that.</param>
/// <param name="Files">Paths to download, besides those of each transect.</param>
internal sealed record ResultSummary(
    bool Whole, int Transects, double? LengthKm, bool Simulated, int Quarantined, int Skipped, IReadOnlyList<SeasonSummary> Seasons, Scores? Scores, IReadOnlyList<string> Warnings, IReadOnlyList<string> Files);

/// <summary>A transect on the map.</summary>
/// <param name="Accumulation">Its mean, in metres of water a year; null if it is not dated.</param>
/// <param name="ThicknessM">The mean of the ice, if a depth sounder saw its bed.</param>
/// <param name="Lines">Of [longitude, latitude], a point every 5 km. There are none without navigation.</param>
internal sealed record Track(string Id, double? LengthKm, int Layers, int Warnings, double? Accumulation, double? ThicknessM, double[][][] Lines);

/// <summary>A bin along the track, and its accumulation over its longest period in metres of water a year.</summary>
internal sealed record BinRate(double Latitude, double Longitude, double Accumulation);

internal static class ResultRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var result = api.MapGroup("/campaigns/{campaign}").WithTags("Results");
        result.MapGet("/result", SummariseAsync).Named("GetResult", "What a campaign has found so far: totals, seasons, scores and warnings.");
        result.MapGet("/transects", TransectsAsync).Named("ListTransects", "The transects written so far, or those whose id or season holds 'search'.");
        result.MapGet("/quarantined", QuarantinedAsync).Named("ListQuarantined", "Frames that could not be used, with the causes. Each is listed once its segment is traced.");
        result.MapGet("/skipped", SkippedAsync).Named("ListSkipped", "Files of a finished campaign that are not frames.");
        result.MapGet("/tracks", TracksAsync).RequireRateLimiting(Limits.Heavy).Named("ListTracks", "Where each transect lies.");
        result.MapGet("/transects/{transect}/accumulation", BinsAsync).RequireRateLimiting(Limits.Heavy).Named("ListBins", "Mean accumulation along a transect. It is empty unless the transect is dated.");
    }

    private static async Task<ResultSummary> SummariseAsync(string campaign, ResultCache shelf)
    {
        var result = await shelf.OpenAsync(campaign);
        var (report, transects) = (result.Report, result.Transects);
        var length = transects.Any(transect => transect.LengthKm is not null) ? Math.Round(transects.Sum(transect => transect.LengthKm ?? 0), 3) : (double?)null;
        string[] age = result.IsEarlier ? ["This is the result of an earlier run. It stays until a new one is whole."] : [];
        return new ResultSummary(
            report is not null, transects.Count, length, transects.Any(transect => transect.Simulated), result.Quarantined.Count, report?.Skipped.Count ?? 0,
            report?.Seasons ?? [], report?.Scores, [.. age, .. report?.Warnings ?? []], DownloadRoutes.FilesOf(result));
    }

    private static async Task<Page<TransectSummary>> TransectsAsync(string campaign, ResultCache shelf, string search = "", int offset = 0, int limit = 100)
    {
        var transects = (await shelf.OpenAsync(campaign)).Transects;
        return Page.Of([.. transects.Where(transect => $"{transect.Id} {transect.Segment} {transect.Season}".Contains(search, StringComparison.OrdinalIgnoreCase))], offset, limit);
    }

    private static async Task<Page<ReportedFile>> QuarantinedAsync(string campaign, ResultCache shelf, int offset = 0, int limit = 100) =>
        Page.Of((await shelf.OpenAsync(campaign)).Quarantined, offset, limit);

    private static async Task<Page<ReportedFile>> SkippedAsync(string campaign, ResultCache shelf, int offset = 0, int limit = 100) =>
        Page.Of((await shelf.OpenAsync(campaign)).Report?.Skipped ?? [], offset, limit);

    private static async Task<Page<Track>> TracksAsync(string campaign, ResultCache shelf, SharedCache memo, int offset = 0, int limit = 200)
    {
        var result = await shelf.OpenAsync(campaign);
        var page = Page.Of(result.Transects, offset, limit);
        var tracks = await memo.GetAsync(
            ("tracks", result.Version, page.Total, offset, limit),
            () => ReadAllAsync(result, page.Items),
            read => read.Sum(track => 200L + 50 * track.Lines.Sum(line => line.Length)));
        return new Page<Track>(page.Total, page.Offset, tracks);
    }

    private static async Task<List<Track>> ReadAllAsync(CampaignResult result, IEnumerable<TransectSummary> transects)
    {
        var tracks = new List<Track>();
        foreach (var some in transects.Chunk(8))
        {
            tracks.AddRange(await Task.WhenAll(some.Select(transect => Task.Run(() => Read(result, transect)))));
        }

        return tracks;
    }

    private static Track Read(CampaignResult result, TransectSummary transect)
    {
        var path = ResultFolder.PathOf(transect.Id, TransectFiles.Document);
        try
        {
            var lines = transect.LengthKm is not null && new ResultFolder(result.Tree).Read(path) is { } bytes ? TransectDocument.ReadTrack(bytes) : [];
            return new Track(transect.Id, transect.LengthKm, transect.Layers, transect.Warnings.Count, transect.Accumulation?.Mean.MWePerYear, transect.Ice?.ThicknessM?.Mean, lines);
        }
        catch (JsonException fault)
        {
            throw new UnusableInputException($"{result.Tree.Locate(path)}: it is damaged, or was not written by icepipe.", fault);
        }
    }

    private static async Task<IReadOnlyList<BinRate>> BinsAsync(string campaign, string transect, ResultCache shelf, SharedCache memo)
    {
        var result = await shelf.OpenAsync(campaign);
        var (summary, folder) = (result.Find(transect), new ResultFolder(result.Tree));
        BinRate[] Read() => [.. SurveyBin.Read(folder.Read(ResultFolder.PathOf(summary.Id, TransectFiles.Rates))).Select(bin => new BinRate(bin.Latitude, bin.Longitude, bin.Mean))];
        return summary.Accumulation is null ? [] : await memo.GetAsync(("bins", result.Version, summary.Id), () => Task.FromResult(Read()), bins => 48L * bins.Length);
    }
}
