using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Review;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Outputs;

/// <summary>transect.json: what a transect holds, and what it was made from and with.</summary>
internal static class TransectDocument
{
    public const int FormatVersion = 1;

    private const double TrackStepMetres = 5000;

    /// <summary>The outline of the track that a document holds, as lines of longitude and latitude.</summary>
    public static double[][][] ReadTrack(byte[] bytes) => JsonSerializer.Deserialize<TrackAlone>(bytes, Json.Compact)?.Track ?? [];

    public static void Write(Stream stream, DatedTransect dated, Provenance provenance)
    {
        var transect = dated.Transect;
        var tallies = LayerTally.Of(transect);
        var document = new
        {
            FormatVersion,
            transect.Id,
            Segment = transect.SegmentId,
            transect.Number,
            transect.Simulated,
            StartKm = transect.Located ? Math.Round(transect.StartMetres / 1000, 3) : (double?)null,
            LengthKm = transect.LengthKm is { } length ? Math.Round(length, 3) : (double?)null,
            provenance.ProgramVersion,
            provenance.ModelDigest,
            provenance.Plan,
            Warnings = transect.Warnings.Concat(dated.Notes),
            FlightDate = dated.Year?.Flown,
            Density = dated.DensitySources,
            Layers = transect.Layers.Prepend(0).Where(tallies.ContainsKey).Select(layer => new
            {
                Layer = layer,
                Name = dated.NameOf(layer),
                tallies[layer].Picks,
                BridgedPicks = tallies[layer].Bridged,
                MeanConfidence = Math.Round(tallies[layer].Confidence / tallies[layer].Picks, 3),
                Dating = layer == 0 || dated.LayerNames is not null ? (LayerStanding?)null : dated.Ages.GetValueOrDefault(layer)?.Standing ?? LayerStanding.Undated,
                dated.Ages.GetValueOrDefault(layer)?.Year,
                YearProbability = dated.Ages.GetValueOrDefault(layer)?.Probability,
                dated.Ages.GetValueOrDefault(layer)?.SummerProbability,
            }),
            Stretches = dated.Stretches.Select(stretch => new
            {
                StartKm = transect.Located ? Math.Round(stretch.StartMetres / 1000, 3) : (double?)null,
                EndKm = transect.Located ? Math.Round(stretch.EndMetres / 1000, 3) : (double?)null,
                SummersDated = stretch.Summers,
                stretch.OpenLayers,
                stretch.Doubt,
                Reason = stretch.Doubt?.Explain(),
                ClimateMWePerYear = stretch.ClimateMetresPerYear is { } rate ? Math.Round(rate, 3) : (double?)null,
                ClimateReliance = stretch.ClimateReliance is { } reliance ? Math.Round(reliance, 3) : (double?)null,
            }),
            Review = TransectReview.Of(dated),
            Frames = transect.Pieces.Select(piece => new { piece.Source.Id, piece.Source.InputDigest, piece.FirstTrace, piece.Traces }),
            Track = TrackLines.Of(dated.Soundings, TrackStepMetres).Select(line => line.Select(place => new[] { Math.Round(place.Longitude, 4), Math.Round(place.Latitude, 4) })),
        };
        JsonSerializer.Serialize(stream, document, Json.Options);
        stream.Write("\n"u8);
    }

    private sealed record TrackAlone(double[][][]? Track = null);
}
