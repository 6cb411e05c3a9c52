using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>One level's details, each the size of the picture.</summary>
internal sealed record WaveletDetails(Raster Horizontal, Raster Vertical, Raster Diagonal)
{
    public WaveletDetails Each(Func<Raster, Raster> change) => new(change(Horizontal), change(Vertical), change(Diagonal));
}

/// <summary>The undecimated (à trous) transform with Daubechies' four-tap wavelet. The picture wraps round, as in PyWavelets' swt2.</summary>
/// <param name="Details">The finest level first.</param>
internal sealed record UndecimatedWavelets(Raster Approximation, IReadOnlyList<WaveletDetails> Details)
{
    private static readonly float[] Low = [-0.12940952f, 0.22414387f, 0.8365163f, 0.4829629f];
    private static readonly float[] High = [-Low[3], Low[2], -Low[1], Low[0]];

    public static UndecimatedWavelets Of(Raster picture, int levels)
    {
        var details = new List<WaveletDetails>();
        for (var level = 0; level < levels; level++)
        {
            var (low, high) = Split(picture, 1 << level);
            var (smooth, vertical) = Split(low.Transposed(), 1 << level);
            var (horizontal, diagonal) = Split(high.Transposed(), 1 << level);
            details.Add(new WaveletDetails(horizontal, vertical, diagonal).Each(band => band.Transposed()));
            picture = smooth.Transposed();
        }

        return new UndecimatedWavelets(picture, details);
    }

    public Raster Inverse()
    {
        var picture = Approximation;
        for (var level = Details.Count - 1; level >= 0; level--)
        {
            var (horizontal, vertical, diagonal) = Details[level].Each(band => band.Transposed());
            var (low, high) = (Merge(picture.Transposed(), vertical, 1 << level), Merge(horizontal, diagonal, 1 << level));
            picture = Merge(low.Transposed(), high.Transposed(), 1 << level);
        }

        return picture;
    }

    private static (Raster Low, Raster High) Split(Raster picture, int spacing)
    {
        var (low, high) = (new Raster(picture.Rows, picture.Columns), new Raster(picture.Rows, picture.Columns));
        AddFiltered(picture, Low, spacing, 1, low);
        AddFiltered(picture, High, spacing, 1, high);
        return (low, high);
    }

    /// <summary>The wavelet is orthogonal, so the inverse is half the transpose: the same taps, the other way.</summary>
    private static Raster Merge(Raster low, Raster high, int spacing)
    {
        var picture = new Raster(low.Rows, low.Columns);
        AddFiltered(low, Low, -spacing, 0.5f, picture);
        AddFiltered(high, High, -spacing, 0.5f, picture);
        return picture;
    }

    private static void AddFiltered(Raster picture, float[] taps, int spacing, float gain, Raster sum)
    {
        for (var row = 0; row < picture.Rows; row++)
        {
            for (var tap = 0; tap < taps.Length; tap++)
            {
                var source = (row + (taps.Length / 2 - tap) * spacing) % picture.Rows;
                TensorPrimitives.MultiplyAdd(picture.Row(source < 0 ? source + picture.Rows : source), gain * taps[tap], sum.Row(row), sum.Row(row));
            }
        }
    }
}
