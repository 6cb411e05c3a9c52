using IcePipeline.Contracts;
using IcePipeline.Outputs.Report;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Results;

/// <summary>A campaign's report without its long lists, which have routes of their own.</summary>
/// <param name="Whole">False until the folder holds a whole result. Only the transects and quarantined frames are known before that.</param>
/// <param name="Files">Paths to download, besides those of each transect.</param>
/// <param name="Version">Changes when the campaign is run again. Any route of the result that is given an older one as 'version' answers 409.</param>
/// <param name="Answer">The figure that the report leads with, and 'trust' what stands beside it there.</param>
internal sealed record ResultSummary(
    bool Whole, int Transects, double? LengthKm, bool Simulated, int Quarantined, int Skipped, IReadOnlyList<SeasonSummary> Seasons, Scores? Scores, IReadOnlyList<string> Warnings, IReadOnlyList<string> Files,
    string Version, Answer? Answer, IReadOnlyList<TrustNote> Trust, ResultComparison? Comparison, IReadOnlyList<GridSummary> Grids, ClimateModelCheck? ClimateModel);

internal static class ResultRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var result = api.MapGroup("/campaigns/{campaign}").WithTags("Results").AddEndpointFilter<VersionFilter>();
        result.MapGet("/result", SummariseAsync).Named("GetResult", "What a campaign has found so far: totals, seasons, scores and warnings.");
        result.MapGet("/transects", TransectsAsync).Named("ListTransects", "The transects written so far, or those whose id or season holds 'search'.");
        result.MapGet("/quarantined", QuarantinedAsync).Named("ListQuarantined", "Frames that could not be used, with the causes. Each is listed once its segment is traced.");
        result.MapGet("/skipped", SkippedAsync).Named("ListSkipped", "Files of a finished campaign that are not frames.");
    }

    private static async Task<ResultSummary> SummariseAsync(string campaign, ResultCache results)
    {
        var result = await results.OpenAsync(campaign);
        var (report, transects) = (result.Report, result.Transects);
        var length = transects.Any(transect => transect.LengthKm is not null) ? Math.Round(transects.Sum(transect => transect.LengthKm ?? 0), 3) : (double?)null;
        string[] age = result.IsEarlier ? ["This is the result of an earlier run. It stays until a new one is whole."] : [];
        return new ResultSummary(
            report is not null, transects.Count, length, transects.Any(transect => transect.Simulated), result.Quarantined.Count, report?.Skipped.Count ?? 0,
            report?.Seasons ?? [], report?.Scores, [.. age, .. report?.Warnings ?? []], DownloadRoutes.FilesOf(result),
            result.Version, report is null ? null : Answer.Of(report), report is null ? [] : TrustNote.Of(report), report?.Comparison, report?.Grids ?? [], report?.ClimateModel);
    }

    private static async Task<Page<TransectSummary>> TransectsAsync(string campaign, ResultCache results, string search = "", int offset = 0, int limit = 100)
    {
        var transects = (await results.OpenAsync(campaign)).Transects;
        return Page.Of([.. transects.Where(transect => $"{transect.Id} {transect.Segment} {transect.Season}".Contains(search, StringComparison.OrdinalIgnoreCase))], offset, limit);
    }

    private static async Task<Page<ReportedFile>> QuarantinedAsync(string campaign, ResultCache results, int offset = 0, int limit = 100) =>
        Page.Of((await results.OpenAsync(campaign)).Quarantined, offset, limit);

    private static async Task<Page<ReportedFile>> SkippedAsync(string campaign, ResultCache results, int offset = 0, int limit = 100) =>
        Page.Of((await results.OpenAsync(campaign)).Report?.Skipped ?? [], offset, limit);
}
