using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;

namespace IcePipeline.Outputs.Report;

/// <summary>The campaign's map and its charts of field sites. They are files of the result, which report.html then shows.</summary>
internal static class ReportFigures
{
    private const int MaxSites = 6;

    /// <summary>The second is there only if the campaign lies in both hemispheres.</summary>
    public static IReadOnlyList<string> Maps { get; } = ["map", "map-south"];

    /// <summary>Every file that there may be.</summary>
    public static IEnumerable<string> Files => Maps.Concat(Enumerable.Range(0, MaxSites).Select(SiteFigure)).SelectMany(Chart.FileNames);

    /// <summary>The sites with the most periods, each with the name of its figure.</summary>
    public static IEnumerable<(string Figure, StakePair[] Pairs)> Sites(StakeCheck? check) => (check?.Pairs ?? [])
        .GroupBy(pair => (pair.Site, pair.Latitude, pair.Longitude, pair.Transect)).OrderByDescending(series => series.Count()).Take(MaxSites)
        .Select((series, index) => (SiteFigure(index), series.ToArray()));

    public static void Write(ResultFolder folder, CampaignReport report)
    {
        var maps = Maps.Zip(CampaignMap.Of(report, folder), (name, map) => Chart.Files(name, map.Draw));
        var sites = Sites(report.Stakes).Select(site => Chart.Files(site.Figure, () => StakeChart.Draw(site.Pairs, report.Stakes!.Simulated)));
        foreach (var (name, write) in maps.Concat(sites).SelectMany(files => files))
        {
            folder.Tree.Write(name, write);
        }
    }

    private static string SiteFigure(int index) => $"stakes-{index + 1}";
}
