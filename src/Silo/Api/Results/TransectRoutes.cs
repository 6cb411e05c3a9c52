using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Api.Access;
using IcePipeline.Silo.Api.Corrections;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Results;

/// <summary>What it takes to draw a transect.</summary>
/// <param name="Version">Changes when the campaign is run again. A tile asked for with it as 'v' may be kept.</param>
/// <param name="Tiles">Null if the echogram cannot be shown, and then 'tiles_absence' says why.</param>
/// <param name="Layers">From the top down. Layer 0 is the surface.</param>
/// <param name="Previous">The transect before it in the campaign.</param>
/// <param name="CorrectionsVersion">Changes with every correction of the campaign.</param>
/// <param name="IsPreview">Whether it shows corrections that its files do not have yet.</param>
/// <param name="CorrectionRefusal">Why it cannot be corrected; null if it can.</param>
internal sealed record TransectDetail(
    TransectSummary Summary, ReportedModel Model, string Version, ViewAxis Across, ViewAxis Down, TileGrid? Tiles, string? TilesAbsence,
    IReadOnlyList<LayerRecord> Layers, Certainty Certainty, IReadOnlyList<string> Warnings, string? Previous, string? Next,
    string CorrectionsVersion, IReadOnlyList<PlacedCorrection> Corrections, bool IsPreview, string? CorrectionRefusal);

/// <summary>Another campaign that traced the same segment.</summary>
internal sealed record Overlay(string Campaign, string Output, ReportedModel Model);

internal static class TransectRoutes
{
    private const int MaxPoints = 20_000, MaxOverlays = 50;

    public static void Map(RouteGroupBuilder api)
    {
        var transect = api.MapGroup("/campaigns/{campaign}/transects/{transect}").WithTags("Transects").RequireRateLimiting(Limits.Heavy).AddEndpointFilter<VersionFilter>();
        transect.MapGet("", DescribeAsync).Named("GetTransect", "A transect's axes, tiles, layers and least certain stretches.");
        transect.MapGet("/tiles/{level:int}/{index:int}.png", TileAsync).Produces<Stream>(contentType: "image/png").Named("GetTile", "An upright strip of the echogram.");
        transect.MapGet("/layers", LinesAsync).Named("ListLines", "The layers from 'from' to 'to', thinned to about 'points' each. With 'overlay', that campaign's layers on this one's axes.");
        transect.MapGet("/picks", PicksAsync).Named("GetPicks", "Every pick of the trace nearest to 'at' on the across axis. With 'overlay', that campaign's.");
        transect.MapGet("/overlays", OverlaysAsync).Named("ListOverlays", $"Which of the {MaxOverlays} newest finished campaigns traced the same segment.");
    }

    private static async Task<TransectDetail> DescribeAsync(string campaign, string transect, ResultCache results, CorrectedTransects transects)
    {
        var result = await results.OpenAsync(campaign);
        var corrected = await transects.OpenAsync(result, transect);
        var (open, place) = (corrected.Open, result.Transects.TakeWhile(summary => summary.Id != transect).Count());
        return new TransectDetail(
            corrected.Summary, result.Report?.Model ?? result.Record.Setup.Model, result.Version, open.Placement.Across, open.Placement.Down, open.Tiles?.Grid, open.Absence,
            open.Record.Layers, open.Certainty, open.Record.Warnings, result.Transects.ElementAtOrDefault(place - 1)?.Id, result.Transects.ElementAtOrDefault(place + 1)?.Id,
            corrected.Corrections.Version, PlacedCorrection.Of(corrected), corrected.IsPreview, corrected.Refusal);
    }

    private static async Task<FileContentHttpResult> TileAsync(
        string campaign, string transect, int level, int index, ResultCache results, CorrectedTransects transects, HttpResponse response, string? v = null)
    {
        var result = await results.OpenAsync(campaign);
        var open = (await transects.OpenAsync(result, transect)).Open;
        var png = open.Tiles?.Has(level, index) == true ? open.Tiles.Png(level, index) : throw ProblemException.NotFound(open.Absence ?? "The transect has no such tile.");
        response.Headers.CacheControl = v == result.Version ? "private, max-age=3600" : "no-store";
        return TypedResults.Bytes(png, "image/png");
    }

    private static async Task<IReadOnlyList<LayerLine>> LinesAsync(
        string campaign, string transect, ResultCache results, CorrectedTransects transects, double? from = null, double? to = null, int points = 2000, string? overlay = null)
    {
        var across = (await transects.OpenAsync(await results.OpenAsync(campaign), transect)).Open.Placement.Across;
        var (start, end) = (from ?? across.From, to ?? across.To);
        if (!double.IsFinite(start) || !double.IsFinite(end) || end <= start || points is < 2 or > MaxPoints)
        {
            throw ProblemException.BadRequest($"'from' must be less than 'to', and 'points' must be from 2 to {MaxPoints}.");
        }

        return [.. (await results.PicksAsync(campaign, transect, overlay)).SelectMany(picks => picks.Lines(start, end, (end - start) / points))];
    }

    private static async Task<TraceReading> PicksAsync(string campaign, string transect, double at, ResultCache results, string? overlay = null)
    {
        var tables = double.IsFinite(at) ? await results.PicksAsync(campaign, transect, overlay) : throw ProblemException.BadRequest("'at' must be a finite number.");
        return tables.Select(picks => picks.At(at)).OfType<TraceReading>().MinBy(reading => Math.Abs(reading.X - at)) ?? throw ProblemException.NotFound("There are no picks in these frames.");
    }

    private static async Task<IReadOnlyList<Overlay>> OverlaysAsync(string campaign, string transect, ResultCache results, IStore store)
    {
        var (segment, overlays) = (FrameName.ArchiveSegment((await results.OpenAsync(campaign)).Find(transect).Segment), new List<Overlay>());
        foreach (var other in (await store.ReadCampaignsAsync()).Where(record => record.Status.Phase == CampaignPhase.Finished && record.Status.Campaign != campaign).Take(MaxOverlays))
        {
            try
            {
                if ((await results.OpenAsync(other)).Transects.Any(summary => FrameName.ArchiveSegment(summary.Segment) == segment))
                {
                    overlays.Add(new Overlay(other.Status.Campaign, other.Status.Output, other.Setup.Model));
                }
            }
            catch (Exception fault) when (fault is ProblemException or UnusableInputException or UnauthorizedAccessException)
            {
                // A result that is gone, or out of reach, has nothing to lay over this one. Its own page says why.
            }
        }

        return overlays;
    }
}
