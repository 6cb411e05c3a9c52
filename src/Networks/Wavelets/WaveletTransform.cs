using IcePipeline.Pipeline.Detect;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Wavelets;

/// <summary>How a signal is continued past its ends, and so how long its bands are.</summary>
internal enum Extension
{
    /// <summary>PyWavelets' "periodization": wrapped around, with bands of half the length.</summary>
    Periodization,

    /// <summary>PyWavelets' "symmetric": mirrored, with bands longer by half the filter.</summary>
    Symmetric,

    /// <summary>The middle of the symmetric bands, at half the length. The networks use it: the deep noise must not wrap onto the surface.</summary>
    SymmetricHalved,
}

/// <summary>One level of the 2-D discrete wavelet transform (eq. 3.1, 3.2). Gradients pass through it; it has nothing to train.</summary>
internal static class WaveletTransform
{
    /// <summary>Turns [n, 1, h, w] into [n, 4, h', w']: approximation, horizontal, vertical and diagonal.</summary>
    public static Tensor Apply(Tensor maps, Wavelet wavelet, Extension extension = Extension.SymmetricHalved)
    {
        using var scope = NewDisposeScope();

        // Torch correlates, so the filters go in backwards.
        double[] taps = [.. Enumerable.Reverse(WaveletFilters.LowPass(wavelet)), .. Enumerable.Reverse(WaveletFilters.HighPass(wavelet))];
        var filters = tensor(taps).reshape(2, -1).t().to(maps.dtype, maps.device);
        var across = Halve(maps.squeeze(1), 2, filters, extension);
        var bands = Halve(across, 1, filters, extension);
        return bands.flatten(3).permute(0, 3, 1, 2).MoveToOuterDisposeScope();
    }

    /// <summary>The places of a signal's samples once it is extended. Output n of a band is the filter over those from 2n on.</summary>
    public static long[] Sources(int length, int taps, Extension extension)
    {
        var (first, outputs) = extension == Extension.Symmetric ? (2 - taps, (length + taps - 1) / 2) : (1 - taps / 2, (length + 1) / 2);
        return [.. Enumerable.Range(first, 2 * (outputs - 1) + taps).Select(at => Source(at, length, extension))];
    }

    /// <summary>Filters one dimension, and adds a last one for the low and the high band.</summary>
    private static Tensor Halve(Tensor signal, int dimension, Tensor filters, Extension extension)
    {
        var taps = (int)filters.shape[0];
        var sources = Sources((int)signal.shape[dimension], taps, extension);
        return signal.index_select(dimension, tensor(sources, device: signal.device)).unfold(dimension, taps, 2).matmul(filters);
    }

    /// <summary>The sample that stands at a place, however far outside: a deep map can be shorter than the filter.</summary>
    private static long Source(int at, int length, Extension extension)
    {
        var period = extension == Extension.Periodization ? length + length % 2 : 2 * length;
        var phase = (at % period + period) % period;
        return phase < length ? phase : 2 * length - 1 - phase;
    }
}
