using System.Numerics.Tensors;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>Reads another tool's edge map: a picture in which white is certain, or a MAT file with the variable <c>img</c>.</summary>
internal static class PredictionReader
{
    /// <summary>Probabilities from 0 to 1, one row a bin.</summary>
    public static Raster Read(string name, byte[] bytes) => InputFile.Parse(name, bytes, () =>
    {
        var (map, certain) = MatFile.Recognises(bytes) ? (ReadMat(bytes), float.NaN)
            : Picture.Recognises(bytes) && Picture.Decode(bytes) is var picture ? (picture.Levels, picture.White)
            : throw InputFile.Foreign(bytes, "an edge map (a picture, or a MAT file with img)");
        foreach (ref var value in map.Values.AsSpan())
        {
            value = float.IsNaN(value) ? 0 : value;
        }

        var (low, high) = (TensorPrimitives.Min<float>(map.Values), TensorPrimitives.Max<float>(map.Values));
        if (float.IsNaN(certain))
        {
            certain = low >= 0 && high <= 1 ? 1
                : low >= 0 && high <= 255 && map.Values.All(float.IsInteger) ? 255
                : throw new UnusableInputException($"its values run from {low:G4} to {high:G4}; an edge map holds probabilities from 0 to 1, or whole numbers to 255.");
        }

        TensorPrimitives.Divide(map.Values, certain, map.Values);
        return map;
    });

    private static Raster ReadMat(byte[] bytes)
    {
        var file = MatFile.Read(bytes, new MatSelection([], ["img"]));
        return file.Grid("img") is { ByColumn: { Values.Length: > 0 } map }
            ? map.Transposed()
            : throw new UnusableInputException($"this MAT file is not an edge map: it has no numeric matrix named img. It holds {InputFile.List(file.Fields.Keys)}.");
    }
}
