overlay: 1.0.0
info: { title: A floor for donations, version: "1" }
actions:
  - target: $.paths['/donations'].post.requestBody.content['application/json'].schema.properties.cents
    update: { minimum: 100 }
