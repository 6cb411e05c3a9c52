using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>Writes labels as the training sets do: a numbered PNG beside a picture, and otherwise a MAT file, which keeps fractions of a bin.</summary>
internal static class LabelWriter
{
    /// <param name="frameFormat">The format that the frame is written in.</param>
    public static byte[] Write(LayerLabels labels, string frameFormat = "mat5")
    {
        var (traces, bins, layers) = labels;
        var numbered = labels.Numbered();
        if (frameFormat == "png")
        {
            return GreyPng.Write(traces, bins, Array.ConvertAll(numbered, number => checked((byte)number)), notes: labels.Simulated ? [("Disclaimer", PictureFrame.SimulatedNote)] : []);
        }

        var (raster, rows) = (new double[numbered.Length], new double[layers.Count * traces]);
        for (var trace = 0; trace < traces; trace++)
        {
            for (var bin = 0; bin < bins; bin++)
            {
                raster[trace * bins + bin] = numbered[bin * traces + trace];
            }

            for (var layer = 0; layer < layers.Count; layer++)
            {
                rows[trace * layers.Count + layer] = layers[layer][trace] + 1.0;
            }
        }

        var variables = new MatStruct(new()
        {
            ["layer"] = new MatNumbers(bins, traces, raster, layers.Count > byte.MaxValue ? MatClass.UInt16 : MatClass.UInt8),
            ["vec_layer"] = new MatNumbers(layers.Count, traces, rows),
            ["simulated"] = new MatNumbers(1, 1, [labels.Simulated ? 1 : 0]),
        });
        return Mat5Writer.Write(variables, compress: true);
    }

    /// <param name="frameFormat">As given to <see cref="Write"/>.</param>
    public static string FileName(string frameFileName, string frameFormat = "mat5") => $"layer_{FrameName.Parse(frameFileName).LabelStem}.{(frameFormat == "png" ? "png" : "mat")}";
}
