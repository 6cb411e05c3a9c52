using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Silo.Api.Access;
using IcePipeline.Silo.Api.Results;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Corrections;

/// <summary>A correction to one transect.</summary>
/// <param name="Points">As in layers.csv. Each must lie in the transect.</param>
internal sealed record Edit(CorrectionAction Action, IReadOnlyList<RadarPoint> Points, int? Year = null, string? Note = null);

/// <param name="Pending">How many were added or taken back since the result's files were written. Retrying the campaign writes them again.</param>
internal sealed record CorrectionCounts(int Active, int Pending);

internal static class CorrectionRoutes
{
    private const string Source = "console";

    public static void Map(RouteGroupBuilder api)
    {
        var campaign = api.MapGroup("/campaigns/{campaign}").WithTags("Corrections");
        campaign.MapGet("/corrections", CountAsync).Named("CountCorrections", "How many corrections are in force, and how many the result's files lack.");
        campaign.MapDelete("/corrections/{id}", UndoAsync).Named("UndoCorrection", "Take a correction back. The log keeps both it and its undoing.");
        campaign.MapPost("/corrections/{id}/restore", RestoreAsync).Named("RestoreCorrection", "Put a correction that was taken back in force again.");

        var transect = campaign.MapGroup("/transects/{transect}").RequireRateLimiting(Limits.Heavy);
        transect.MapPost("/corrections", AddAsync).Named("AddCorrection", "Keep a correction. The transect's routes show it at once, and its files after the next run.");
        transect.MapPost("/prepare", PrepareAsync).Named("PrepareTransect", "Read what it takes to correct the transect, or say why it cannot be.");
        transect.MapGet("/echo", EchoAsync).AddEndpointFilter<VersionFilter>()
            .Named("FollowEcho", "The places in the radar data along a straight line on the viewer's axes, on the brightest echo within 'reach' of it. With 'bend', it bends as the layers near it do.");
    }

    private static async Task<CorrectionCounts> CountAsync(string campaign, ResultCache results, SharedCache cache)
    {
        var corrections = await CampaignCorrections.OfAsync(await results.OpenAsync(campaign), cache);
        return new CorrectionCounts(corrections.Active.Count, corrections.Pending.Count);
    }

    private static async Task<NoContent> UndoAsync(string campaign, string id, ResultCache results, SharedCache cache, TimeProvider time)
    {
        var result = await results.OpenAsync(campaign);
        if (!(await CampaignCorrections.OfAsync(result, cache)).Active.Any(kept => kept.Id == id))
        {
            throw ProblemException.NotFound("That correction is not in force. Someone else may have taken it back.");
        }

        new CorrectionLog(result.Tree).Undo([id], Source, time.GetUtcNow());
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> RestoreAsync(string campaign, string id, ResultCache results, TimeProvider time)
    {
        var log = new CorrectionLog((await results.OpenAsync(campaign)).Tree);
        var correction = log.Entries().SelectMany(entry => entry.Added).LastOrDefault(added => added.Id() == id) ?? throw ProblemException.NotFound("The campaign never had that correction.");
        log.Add([correction], Source, time.GetUtcNow());
        return TypedResults.NoContent();
    }

    private static async Task<KeptCorrection> AddAsync(string campaign, string transect, Edit edit, ResultCache results, CorrectedTransects transects, TimeProvider time)
    {
        var result = await results.OpenAsync(campaign);
        var (open, summary, _, _, _, _) = await transects.PrepareAsync(result, transect);

        // The frames' names are enough, unless another season or radar has the same.
        var correction = new Correction(edit.Action, edit.Points)
        {
            Year = edit.Year,
            Note = edit.Note,
            Segment = summary.Segment.Contains("--", StringComparison.Ordinal) ? summary.Segment : null,
        };
        if ((correction.Fault() ?? Outside(correction, open.View!)) is { } fault)
        {
            throw new UnusableInputException($"The correction cannot be kept: {fault}.");
        }

        var now = time.GetUtcNow();
        new CorrectionLog(result.Tree).Add([correction], Source, now);
        return new KeptCorrection(correction.Id(), correction, Source, now);
    }

    private static string? Outside(Correction correction, EchogramView view) =>
        correction.Points.FirstOrDefault(point => view.Place(point) is null) is { } outside ? $"the transect has no trace {outside.Trace} in {outside.Frame}" : null;

    private static async Task<NoContent> PrepareAsync(string campaign, string transect, ResultCache results, CorrectedTransects transects)
    {
        await transects.PrepareAsync(await results.OpenAsync(campaign), transect);
        return TypedResults.NoContent();
    }

    private static async Task<IReadOnlyList<PlacedPoint>> EchoAsync(
        string campaign, string transect, ResultCache results, CorrectedTransects transects,
        double x = 0, double y = 0, double? x2 = null, double? y2 = null, double reach = 0, bool bend = false)
    {
        var (from, to) = ((X: x, Y: y), (X: x2 ?? x, Y: y2 ?? y));
        if (reach < 0 || !new[] { from.X, from.Y, to.X, to.Y, reach }.All(value => Math.Abs(value) < 1e6))
        {
            throw ProblemException.BadRequest("'x', 'y', 'x2' and 'y2' must be places on the viewer's axes, and 'reach' must not be negative.");
        }

        var open = (await transects.OpenAsync(await results.OpenAsync(campaign), transect)).Open;
        return EchoPath.Between(open.View ?? throw ProblemException.NotFound(open.Absence!), from, to, reach, bend ? LayerBend.Between(open.Picks, from, to) : _ => 0);
    }
}
