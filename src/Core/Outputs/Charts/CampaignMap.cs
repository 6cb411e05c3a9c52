using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;
using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>One hemisphere's tracks on a polar map, coloured by accumulation. What falls on the same pixels is kept once, so memory does not grow with the campaign.</summary>
internal sealed class CampaignMap
{
    private const int Width = 620, Height = 560, DotSpacingPixels = 2;
    private const double LeastWidthKm = 150;

    private readonly CampaignReport report;
    private readonly PolarProjection map;
    private readonly Axis across, down;
    private readonly HashSet<((double X, double Y) From, (double X, double Y) To)> steps = [];
    private readonly Dictionary<(double X, double Y), double> rates = [];

    private CampaignMap(CampaignReport report, PolarProjection map, CoordinateRect extentKm)
    {
        var kmPerPixel = Math.Max(LeastWidthKm / Width, 1.4 * Math.Max(extentKm.Width / Width, extentKm.Height / Height));
        var (x, y) = (extentKm.HorizontalCenter, extentKm.VerticalCenter);
        (this.report, this.map) = (report, map);
        across = new Axis("x (km)", x - kmPerPixel * Width / 2, x + kmPerPixel * Width / 2, Width);
        down = new Axis("y (km)", y + kmPerPixel * Height / 2, y - kmPerPixel * Height / 2, Height);
    }

    /// <summary>One for each hemisphere that has a track, the north first.</summary>
    public static List<CampaignMap> Of(CampaignReport report, ResultFolder folder)
    {
        var lines = report.Transects.Where(transect => transect.LengthKm is not null)
            .SelectMany(transect => folder.Read(ResultFolder.PathOf(transect.Id, TransectFiles.Document)) is { } bytes ? TransectDocument.ReadTrack(bytes) : [])
            .Where(line => line.Length > 0)
            .Select(line => (Map: PolarProjection.Of(line[0][1]), Line: line))
            .Select(track => (track.Map, Places: Array.ConvertAll(track.Line, place => track.Map.Project(place[1], place[0]))));

        var extents = new Dictionary<PolarProjection, CoordinateRect>();
        foreach (var (map, (x, y)) in lines.SelectMany(line => line.Places, (line, place) => (line.Map, place)))
        {
            extents[map] = extents.TryGetValue(map, out var known) ? known.Expanded(new Coordinates(x, y)) : new CoordinateRect(x, x, y, y);
        }

        var maps = extents.ToDictionary(extent => extent.Key, extent => new CampaignMap(report, extent.Key, extent.Value));
        foreach (var (map, places) in lines)
        {
            maps[map].AddTrack(places);
        }

        var dated = report.Transects.Where(transect => transect.Accumulation is not null);
        foreach (var bin in dated.SelectMany(transect => SurveyBin.Read(folder.Read(ResultFolder.PathOf(transect.Id, TransectFiles.Rates)))))
        {
            maps.GetValueOrDefault(PolarProjection.Of(bin.Latitude))?.AddBin(bin);
        }

        return [.. maps.Values.OrderByDescending(each => each.map.Sign)];
    }

    public Chart Draw()
    {
        var sites = report.Stakes?.Pairs.Where(pair => PolarProjection.Of(pair.Latitude) == map).Select(pair => map.Project(pair.Latitude, pair.Longitude)).Distinct().ToList() ?? [];
        var subtitle = $"{map.Name}.{(rates.Count > 0 ? " Grey: undated." : "")}{(sites.Count > 0 ? " Red rings: field sites." : "")} Coast: Natural Earth.";
        var chart = new Chart(across, down, rates.Count > 0 ? "Mean accumulation (m w.e. a year)" : "Tracks", subtitle, report.Simulated, grid: false);
        var background = new MapBackground(chart, map, across, down);
        background.Draw();
        background.DrawInset([.. steps.Select(step => step.From)]);
        chart.Dots(sites, Palette.Red, 16, MarkerShape.OpenCircle);
        chart.Line(steps.SelectMany(step => new[] { step.From, step.To, (double.NaN, double.NaN) }), rates.Count > 0 ? Palette.Grey : Palette.Blue, 3);
        if (rates.Count > 0)
        {
            DrawRates(chart);
        }

        return chart;
    }

    private (double X, double Y) Rounded((double X, double Y) place, int pixels) =>
        (across.ValueAt(pixels * Math.Round(across.PixelAt(place.X) / pixels)), down.ValueAt(pixels * Math.Round(down.PixelAt(place.Y) / pixels)));

    private void AddTrack((double X, double Y)[] places) => steps.UnionWith(places.Zip(places.Skip(1), (from, to) => (Rounded(from, 1), Rounded(to, 1))));

    private void AddBin(SurveyBin bin) => rates[Rounded(map.Project(bin.Latitude, bin.Longitude), DotSpacingPixels)] = bin.Mean;

    private void DrawRates(Chart chart)
    {
        // The few bins beyond this range take its end colours.
        var sorted = rates.Values.Order().ToList();
        var range = new ScottPlot.Range(0.97 * sorted[sorted.Count / 50], 1.03 * sorted[^(1 + sorted.Count / 50)] + 1e-3);
        var scale = new ColourScale(new ScottPlot.Colormaps.Viridis(), range);
        foreach (var dots in rates.GroupBy(dot => scale.Colormap.GetColor(dot.Value, range), dot => dot.Key))
        {
            chart.Dots(dots, dots.Key, 8);
        }

        chart.Plot.Add.ColorBar(scale).Width = 14;
    }
}
