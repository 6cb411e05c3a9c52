using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Silo.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Results;

/// <summary>A transect on the map.</summary>
/// <param name="Accumulation">Its mean, in metres of water a year; null if it is not dated.</param>
/// <param name="ThicknessM">The mean of the ice, if a depth sounder saw its bed.</param>
/// <param name="Lines">Of [longitude, latitude], a point every 5 km. There are none without navigation.</param>
internal sealed record Track(string Id, double? LengthKm, int Layers, int Warnings, double? Accumulation, double? ThicknessM, double[][][] Lines);

/// <summary>A bin along the track, and its accumulation over its longest period in metres of water a year.</summary>
/// <param name="DistanceKm">Of its middle trace, which is at the latitude and longitude.</param>
internal sealed record BinRate(double Latitude, double Longitude, double Accumulation, double StartKm, double DistanceKm, double EndKm, int StartYear, int EndYear);

/// <summary>The cells of one map of grid.nc that have a value.</summary>
/// <param name="Cells">Each as [x, y, value], with its middle in kilometres of the projection.</param>
internal sealed record GridCells(double CellKm, IReadOnlyList<double[]> Cells);

internal static class MapRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var result = api.MapGroup("/campaigns/{campaign}").WithTags("Results").RequireRateLimiting(Limits.Heavy).AddEndpointFilter<VersionFilter>();
        result.MapGet("/tracks", TracksAsync).Named("ListTracks", "Where each transect lies.");
        result.MapGet("/transects/{transect}/accumulation", BinsAsync).Named("ListBins", "Mean accumulation along a transect. It is empty unless the transect is dated.");
        result.MapGet("/grid", GridAsync).Named("GetGrid", "One 'variable' of the grid, such as model_difference, or accumulation with a 'year'. It is empty if there is no such map.");
    }

    private static async Task<Page<Track>> TracksAsync(string campaign, ResultCache results, SharedCache cache, int offset = 0, int limit = 200)
    {
        var result = await results.OpenAsync(campaign);
        var page = Page.Of(result.Transects, offset, limit);
        var tracks = await cache.GetAsync(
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

    private static async Task<IReadOnlyList<BinRate>> BinsAsync(string campaign, string transect, ResultCache results, SharedCache cache)
    {
        var result = await results.OpenAsync(campaign);
        var summary = result.Find(transect);
        return summary.Accumulation is null ? [] : await cache.GetAsync(("bins", result.Version, summary.Id), () => Task.FromResult(ReadBins(result, summary)), bins => 80L * bins.Length);
    }

    private static BinRate[] ReadBins(CampaignResult result, TransectSummary transect) =>
    [
        .. RateRows.Of(result.Tree, transect).Where(row => row["period"] is "year" or "span")
            .Select(row => new BinRate(
                row.Number("latitude"), row.Number("longitude"), row.Number("accumulation_m_we_per_year"),
                row.Number("start_km"), row.Number("distance_km"), row.Number("end_km"), (int)row.Number("start_year"), (int)row.Number("end_year")))
            .Where(bin => double.IsFinite(bin.Latitude + bin.StartKm + bin.DistanceKm + bin.EndKm))
            .GroupBy(bin => bin.DistanceKm, (_, periods) => periods.MaxBy(period => period.EndYear - period.StartYear)!),
    ];

    private static async Task<GridCells> GridAsync(string campaign, ResultCache results, SharedCache cache, string variable = "mean_accumulation", int? year = null, bool south = false)
    {
        var result = await results.OpenAsync(campaign);
        var projection = south ? PolarProjection.South : PolarProjection.North;
        return result.Report?.Grids.FirstOrDefault(grid => grid.Projection == projection.Name) is { } grid
            ? await cache.GetAsync(("grid", result.Version, variable, year, south), () => Task.FromResult(ReadCells(result, grid, variable, year)), read => 56L * read.Cells.Count)
            : new GridCells(0, []);
    }

    private static GridCells ReadCells(CampaignResult result, GridSummary grid, string variable, int? year) => new(
        grid.CellKm,
        GridMap.Read(result.Tree, grid, variable, year) is not { XMetres: var xs, YMetres: var ys } map ? [] :
        [.. map.Values.Index().Where(cell => double.IsFinite(cell.Item)).Select(cell => new[] { xs[cell.Index % xs.Length] / 1000, ys[cell.Index / xs.Length] / 1000, Math.Round(cell.Item, 4) })]);
}
