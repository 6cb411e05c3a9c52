using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Networks.Wavelets;

/// <summary>Decomposition filters, in the order and with the signs of PyWavelets.</summary>
internal static class WaveletFilters
{
    // The first half of the symmetric 62-tap approximation to Meyer's wavelet, up to its centre.
    private static readonly double[] MeyerHalf =
    [
        -1.009999957e-12, 8.519459637e-09, -1.111944953e-08, -1.079881954e-08, 6.066975741e-08, -1.086651654e-07,
        8.200680650e-08, 1.178300450e-07, -5.506340565e-07, 1.130794702e-06, -1.489549216e-06, 7.367572886e-07,
        3.205441913e-06, -1.631269973e-05, 6.554305931e-05, -6.011502344e-04, -2.704672125e-03, 2.202534101e-03,
        6.045814097e-03, -6.387718318e-03, -1.106149639e-02, 1.527001513e-02, 1.742343410e-02, -3.213079399e-02,
        -2.434874591e-02, 6.373902432e-02, 3.065509196e-02, -1.328452004e-01, -3.508755566e-02, 4.445930028e-01,
        7.445855923e-01,
    ];

    public static double[] LowPass(Wavelet wavelet) => wavelet switch
    {
        Wavelet.Haar => [Math.Sqrt(0.5), Math.Sqrt(0.5)],
        Wavelet.Db2 => Array.ConvertAll([1 - Math.Sqrt(3), 3 - Math.Sqrt(3), 3 + Math.Sqrt(3), 1 + Math.Sqrt(3)], tap => tap / Math.Sqrt(32)),
        _ => [0, .. MeyerHalf, .. Enumerable.Reverse(MeyerHalf).Skip(1)],
    };

    /// <summary>The quadrature mirror of the low-pass filter.</summary>
    public static double[] HighPass(Wavelet wavelet) => [.. Enumerable.Reverse(LowPass(wavelet)).Select((tap, index) => index % 2 == 0 ? -tap : tap)];
}
