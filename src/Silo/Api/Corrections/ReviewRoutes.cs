using System.Globalization;
using CsvHelper;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Silo.Api.Results;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Corrections;

/// <summary>A row of review.csv.</summary>
/// <param name="StartKm">Null without navigation, like 'end_km'.</param>
/// <param name="Verdict">What a person has said of all of it since the file was written.</param>
internal sealed record ReviewRow(string Transect, double? StartKm, double? EndKm, string Reason, double Doubt, string Detail, RadarPoint Start, RadarPoint End, Verdict Verdict = Verdict.None);

internal static class ReviewRoutes
{
    public static void Map(RouteGroupBuilder api) => api.MapGet("/campaigns/{campaign}/review", ListAsync).WithTags("Corrections").AddEndpointFilter<VersionFilter>()
        .Named("ListReview", "The doubtful stretches, the most doubtful first.");

    private static async Task<Page<ReviewRow>> ListAsync(string campaign, ResultCache results, SharedCache cache, int offset = 0, int limit = 100)
    {
        var result = await results.OpenAsync(campaign);
        var page = Page.Of(await cache.GetAsync(("review", result.Version), () => Task.FromResult(Read(result)), rows => 400L * rows.Count), offset, limit);
        var verdicts = (await CampaignCorrections.OfAsync(result, cache)).Active.Select(kept => kept.Correction).Where(each => each.Action is CorrectionAction.Check or CorrectionAction.Reject).ToList();
        return page with { Items = [.. page.Items.Select(row => row with { Verdict = VerdictOn(row, result.Find(row.Transect).Segment, verdicts) })] };
    }

    private static Verdict VerdictOn(ReviewRow row, string segment, List<Correction> verdicts) =>
        SegmentCorrections.Select(verdicts, segment, [row.Start.Frame, row.End.Frame]).FindLast(each => each.Spans(row.Start.Frame, row.Start.Trace) && each.Spans(row.End.Frame, row.End.Trace))?.Action switch
        {
            CorrectionAction.Check => Verdict.Checked,
            CorrectionAction.Reject => Verdict.Rejected,
            _ => Verdict.None,
        };

    private static List<ReviewRow> Read(CampaignResult result)
    {
        using var table = new CsvReader(new StreamReader(new MemoryStream(new ResultFolder(result.Tree).Read(ResultFolder.ReviewFile) ?? [])), CultureInfo.InvariantCulture);
        RadarPoint Point(string end) => new(table.GetField($"{end}_frame")!, table.GetField<int>($"{end}_trace"));
        var rows = new List<ReviewRow>();
        try
        {
            for (var more = table.Read() && table.ReadHeader(); more && table.Read();)
            {
                rows.Add(new ReviewRow(
                    table.GetField("transect")!, table.GetField<double?>("start_km"), table.GetField<double?>("end_km"),
                    table.GetField("reason")!, table.GetField<double>("doubt"), table.GetField("detail")!, Point("start"), Point("end")));
            }
        }
        catch (CsvHelperException fault)
        {
            throw new UnusableInputException($"{result.Tree.Locate(ResultFolder.ReviewFile)}: the table is not as icepipe wrote it. Retrying the campaign writes it again.", fault);
        }

        return rows;
    }
}
