using System;
using System.Collections.Generic;
using Microsoft.AspNetCore.Mvc;

public enum Status { Open, Paid }

public class OrderDto
{
    public Guid Id { get; set; }
    public DateTime PlacedAt { get; set; }
    public decimal TotalPrice { get; set; }
    public Status Status { get; set; }
}

// web/client.ts says what it expects of each action.
[ApiController, Route("api")]
public class ShopController : ControllerBase
{
    [HttpGet("orders/{id}")]
    public ActionResult<OrderDto> GetOrder(Guid id)
    {
        if (id == Guid.Empty) return NotFound();
        return new OrderDto { Id = id, PlacedAt = DateTime.UtcNow, TotalPrice = 19.90m };
    }

    [HttpGet("customers/{id}")]
    public IActionResult GetCustomer(long id)
    {
        return Ok(new { CustomerId = id, Name = "Acme", Tags = new List<string> { "new" } });
    }

    [HttpGet("stock")]
    public IActionResult GetStock()
    {
        return Ok(new { SKU = "A-1", Quantity = 2, Reserved = (bool?)null });
    }

    [HttpGet("health")]
    public IActionResult GetHealth()
    {
        return Ok(new { Status = "ok", Details = new object() });
    }
}
