using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read.Plots;

namespace IcePipeline.Pipeline.Read;

/// <summary>A picture as a frame: a column is a trace, and a row a bin.</summary>
internal static class PictureFrame
{
    public const string SimulatedNote = "Simulated by IcePipeline; not a measurement.";

    public static Echogram Read(byte[] bytes)
    {
        var picture = Picture.Decode(bytes);
        if (float.IsNaN(picture.White))
        {
            return UnscaledFrame.Read(picture.Levels.Transposed(), picture.Format) with { Recording = new(Picture: true) };
        }

        var warnings = new List<string>();
        string? Note(string keyword) => picture.Notes.GetValueOrDefault(keyword);
        return new Echogram
        {
            Samples = PlotReader.Read(picture with { White = UsedWhite(picture) }, warnings).Transposed(),
            Scale = SampleScale.Brightness,
            Format = picture.Format,
            Recording = new Recording(Note("season_name"), Note("day_seg"), Note("radar_name"), Note("Disclaimer") == SimulatedNote, Picture: true),
            Warnings = warnings,
        };
    }

    /// <summary>Power is stretched from its darkest hundredth to its peak. Samples with no measurement are transparent.</summary>
    public static byte[] WritePng(Echogram echogram)
    {
        var values = echogram.Samples.Transposed().Values;
        var hasGaps = !TensorPrimitives.IsFiniteAll<float>(values);
        var (black, white) = echogram.Scale == SampleScale.Decibels && Power.SortedSample(echogram.Samples) is { Length: > 0 } sample
            ? (sample[sample.Length / 100], Power.Range(values).High)
            : (0, 255);
        var gain = white > black ? 255 / (white - black) : 0;
        var levels = Array.ConvertAll(values, value => float.IsFinite(value) ? (byte)Math.Clamp(MathF.Round((value - black) * gain), hasGaps ? 1 : 0, 255) : (byte)0);
        var (season, segment, radar, simulated, _) = echogram.Recording;
        (string Keyword, string? Text)[] notes = [("Disclaimer", simulated ? SimulatedNote : null), ("season_name", season), ("day_seg", segment), ("radar_name", radar)];
        return GreyPng.Write(echogram.Traces, echogram.Bins, levels, hasGaps, notes.Where(note => note.Text is not null).Select(note => (note.Keyword, note.Text!)));
    }

    /// <summary>Levels of 8 to 14 bits are often saved in 16 as they are, and would otherwise be all but black.</summary>
    private static float UsedWhite(Picture picture) => picture.White == ushort.MaxValue && Power.Range(picture.Levels.Values).High is >= 0 and < 1 << 14 and var high
        ? Math.Max(256, BitOperations.RoundUpToPowerOf2((uint)high + 1)) - 1
        : picture.White;
}
