using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date.Review;

namespace IcePipeline.Outputs.Tables;

/// <summary>review.csv: the campaign's doubtful stretches, the most doubtful first.</summary>
internal static class ReviewTable
{
    // Nobody works through more, and the rest are in each transect.json.
    private const int MostRows = 20_000;

    private static ReadOnlySpan<byte> Header => "transect,start_km,end_km,reason,doubt,detail,start_frame,start_trace,end_frame,end_trace\n"u8;

    /// <summary>It reads one transect at a time. A campaign of a depth sounder gets no file.</summary>
    public static void Write(CampaignReport report, ResultFolder folder)
    {
        if (report.Transects.All(transect => transect.Ice is not null))
        {
            return;
        }

        var (rows, checks) = (new List<(string Transect, ReviewItem Item)>(), new CheckReview(report));
        foreach (var id in report.Transects.Select(transect => transect.Id))
        {
            var own = folder.Read(ResultFolder.PathOf(id, TransectFiles.Document)) is { } bytes ? JsonSerializer.Deserialize<ReviewAlone>(bytes, Json.Compact)?.Review : null;
            rows.AddRange((own ?? []).Concat(checks.Of(id, () => folder.Read(ResultFolder.PathOf(id, TransectFiles.Rates)))).Select(item => (id, item)));
            rows = rows.Count > 2 * MostRows ? MostDoubtful(rows) : rows;
        }

        folder.Tree.Write(ResultFolder.ReviewFile, stream =>
        {
            var cells = new CsvCells();
            stream.Write(Header);
            foreach (var (transect, item) in MostDoubtful(rows))
            {
                cells.Text(transect).Number(item.StartKm, 4).Number(item.EndKm, 4).Word(Json.Name(item.Reason)).Number(item.Doubt, 3).Text(item.Detail)
                    .Text(item.Start.Frame).Number(item.Start.Trace).Text(item.End.Frame).Number(item.End.Trace).EndRow(stream);
            }

            cells.Flush(stream);
        });
    }

    private static List<(string Transect, ReviewItem Item)> MostDoubtful(List<(string Transect, ReviewItem Item)> rows) => [.. rows.OrderByDescending(row => row.Item.Doubt).Take(MostRows)];

    private sealed record ReviewAlone(IReadOnlyList<ReviewItem>? Review = null);
}
