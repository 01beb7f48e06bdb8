using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace BdHost.Report;

/// <summary>
/// Answers HTTP on the loopback address alone. Any page in the user's browser can send requests there, so each must carry the
/// random token and name this host; the second defeats a foreign name that is made to resolve here.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    private const int TokenDigits = 32;
    private const int MaxRequestBytes = 1 << 16;

    private readonly string _token = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);
    private readonly HttpListener _listener = new();
    private readonly LiveSite _site;
    private readonly string _host;

    /// <param name="port">The port, or 0 for any that is free.</param>
    /// <param name="site">Answers the requests that are let in.</param>
    /// <exception cref="ModelException">The port cannot be used.</exception>
    public LiveServer(int port, LiveSite site)
    {
        _site = site;
        _host = $"{IPAddress.Loopback}:{(port == 0 ? FreePort() : port)}";
        _listener.Prefixes.Add($"http://{_host}/");
        try
        {
            _listener.Start();
        }
        catch (HttpListenerException fault)
        {
            throw new ModelException($"cannot listen on {_host}: {fault.Message}; choose another --port, or give none", fault);
        }
    }

    public string Address => $"http://{_host}/{_token}/";

    /// <summary>Answers until it is stopped, and then waits for the runs under way, so that they free what they hold.</summary>
    public async Task Serve(CancellationToken stop)
    {
        List<Task> answering = [];
        try
        {
            while (true)
            {
                HttpListenerContext exchange = await _listener.GetContextAsync().WaitAsync(stop);
                answering.RemoveAll(answer => answer.IsCompleted);
                answering.Add(Task.Run(() => Answer(exchange, stop), CancellationToken.None));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(answering);
        }
    }

    public void Dispose() => _listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private async Task Answer(HttpListenerContext exchange, CancellationToken stop)
    {
        HttpListenerResponse response = exchange.Response;
        try
        {
            Reply reply = await ReplyTo(exchange.Request, stop);
            response.StatusCode = (int)reply.Status;
            response.ContentType = reply.ContentType;
            response.ContentLength64 = reply.Body.Length;
            response.Headers["Cache-Control"] = "no-store";
            response.Headers["Referrer-Policy"] = "no-referrer";
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["X-Frame-Options"] = "DENY";

            // Closing sends the end of a reply at once. On a connection that stays open it may wait 40 ms for an acknowledgement.
            response.KeepAlive = false;
            await response.OutputStream.WriteAsync(reply.Body, stop).AsTask().WaitAsync(stop);
            response.Close();
        }
        catch (Exception fault) when (
            fault is HttpListenerException or IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The page has gone, or the server is stopping.
            response.Abort();
        }
    }

    private async Task<Reply> ReplyTo(HttpListenerRequest request, CancellationToken stop)
    {
        if (request.Url?.AbsolutePath.Split('/', 3) is not [_, string token, string resource] || !IsOwn(request, token))
        {
            return Reply.Refusal(HttpStatusCode.Forbidden, "Use the whole address that bdhost serve printed.");
        }

        if (request.HttpMethod == "GET")
        {
            return await _site.Get(resource, stop);
        }

        if (request.HttpMethod != "POST" || request.ContentLength64 is < 0 or > MaxRequestBytes)
        {
            return Reply.Refusal(HttpStatusCode.BadRequest, $"Only GET is taken, and POST of up to {MaxRequestBytes} bytes.");
        }

        var body = new byte[request.ContentLength64];
        await request.InputStream.ReadExactlyAsync(body, stop).AsTask().WaitAsync(stop);
        return await _site.Post(resource, body, stop);
    }

    private bool IsOwn(HttpListenerRequest request, string token) => request.Headers["Host"] == _host
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(_token));
}
