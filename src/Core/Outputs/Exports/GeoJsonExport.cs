using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Exports;

/// <summary>track.geojson, with a feature for each frame, and accumulation.geojson, with one for each bin (RFC 7946).</summary>
internal sealed class GeoJsonExport : Export
{
    private const double StepMetres = 250;

    public override string? Note(DatedTransect transect) => IsPlaced(transect) ? null : "There is no GeoJSON: the frames have no positions.";

    public override IEnumerable<(string Name, Action<Stream> Write)> Add(DatedTransect transect, Provenance provenance) =>
    [
        .. ResultSteps.FileIf(IsPlaced(transect), "track.geojson", stream => Write(stream, "track", transect, provenance, Frames(transect))),
        .. ResultSteps.FileIf(IsPlaced(transect) && transect.Mean() is not null, "accumulation.geojson", stream => Write(stream, "accumulation", transect, provenance, Bins(transect))),
    ];

    private static bool IsPlaced(DatedTransect transect) => transect.Soundings.Any(sounding => !double.IsNaN(sounding.Latitude));

    private static IEnumerable<Feature> Frames(DatedTransect transect)
    {
        var first = 0;
        foreach (var piece in transect.Transect.Pieces)
        {
            var last = first + piece.Traces - 1;
            var properties = new OrderedDictionary<string, object?>
            {
                ["frame"] = piece.Source.Id,
                ["layers"] = piece.Layers.Select(layer => layer.Number).Where(number => number > 0).Distinct().Count(),
            };
            if (transect.LayerNames is not null)
            {
                var ice = IceColumn.Summarise(transect with { Soundings = [.. transect.Soundings.Skip(first).Take(piece.Traces)] });
                (properties["mean_thickness_m"], properties["bed_seen_share"]) = (ice.ThicknessM?.Mean, ice.BedSeenShare);
            }

            yield return new Feature(first, last, properties);
            first = last + 1;
        }
    }

    private static IEnumerable<Feature> Bins(DatedTransect transect)
    {
        int[] years = [.. transect.ByYear().Select(year => year.StartYear)];
        var places = transect.Soundings.Index().ToDictionary(sounding => (object)sounding.Item, sounding => sounding.Index, ReferenceEqualityComparer.Instance);
        foreach (var bin in transect.Bins)
        {
            if (bin.Longest is not { } mean)
            {
                continue;
            }

            yield return new Feature(places[bin.First], places[bin.Last], new(
            [
                new("frame", bin.Centre.Piece.Source.Id), new("start_year", mean.StartYear), new("end_year", mean.EndYear),
                .. ExportFacts.RateParts.Select(part => new KeyValuePair<string, object?>(ExportFacts.Column(part.Name), Rounded(part.Of(mean.Rate), 5))),
                .. years.Select(year => new KeyValuePair<string, object?>($"accumulation_{year}", Rounded(bin.Periods.FirstOrDefault(period => period.Kind == PeriodKind.Year && period.StartYear == year)?.Rate.Value, 5))),
            ]));
        }
    }

    private static double? Rounded(double? value, int decimals) => value is { } known && double.IsFinite(known) ? Math.Round(known, decimals) : null;

    private static void Write(Stream stream, string subject, DatedTransect dated, Provenance provenance, IEnumerable<Feature> features)
    {
        var (transect, soundings) = (dated.Transect, dated.Soundings);
        var (id, season, simulated) = (transect.Id, transect.Season(), transect.Simulated);
        JsonSerializer.Serialize(
            stream,
            new
            {
                Type = "FeatureCollection",
                Name = $"{id} {subject}{(simulated ? " (simulated)" : "")}",
                Provenance = ExportFacts.Of(dated, provenance).Append(ExportFacts.Inputs(dated)).ToDictionary(),
                Features = features.Select(feature => new
                {
                    Type = "Feature",

                    // The next trace is taken too, so that neighbours meet.
                    Geometry = Geometry(soundings.Skip(feature.First).Take(feature.Last - feature.First + 2)),
                    Properties = new OrderedDictionary<string, object?>(
                    [
                        new("transect", id), new("season", season), new("simulated", simulated),
                        new("start_km", Rounded(soundings[feature.First].DistanceKm, 4)), new("end_km", Rounded(soundings[feature.Last].DistanceKm, 4)), .. feature.Properties,
                    ]),
                }),
            },
            Json.Compact);
        stream.Write("\n"u8);
    }

    /// <summary>Always of one type, since QGIS would make a layer of each.</summary>
    private static object? Geometry(IEnumerable<Sounding> soundings)
    {
        var lines = TrackLines.Of(soundings, StepMetres);
        return lines.Count == 0 ? null : new
        {
            Type = "MultiLineString",
            Coordinates = lines.Select(line => line.Select(place => new[] { Math.Round(place.Longitude, 6), Math.Round(place.Latitude, 6) })),
        };
    }

    /// <param name="First">Its first trace in the transect.</param>
    private sealed record Feature(int First, int Last, OrderedDictionary<string, object?> Properties);
}
