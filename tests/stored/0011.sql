BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0011');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
INSERT INTO "api_tokens" VALUES(1,'Paywall','3e82c42d63014f3d2fa3f5239bcce0a345092617c7d9bf2ce67b159df41eb237','["content-access/list"]',0,NULL,NULL,'2026-05-14 09:00:00.000000');
INSERT INTO "api_tokens" VALUES(2,'test','d39165aa1dfe283a5a27c90cdf28b99a18af8f8ef3466d8be4bdde6b04ff4bfc','["content-access/list"]',0,NULL,NULL,'2027-03-10 09:00:00.000000');
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
INSERT INTO "audit_log" VALUES(1,'2026-05-14 09:00:00.000000','admin_tokens.create_view',5,NULL,NULL,'{"api_tokens/1": {}}');
INSERT INTO "audit_log" VALUES(2,'2026-10-01 05:20:00.000000','admin_payments.create_view',5,NULL,10,'{"users/10": {}, "payments/7": {"received_amount": [0, 39024], "status": ["pending", "paid"]}, "subscriptions/12": {}, "families/3": {}}');
INSERT INTO "audit_log" VALUES(3,'2026-10-21 07:40:00.000000','admin_payments.refund',5,NULL,10,'{"payments/7": {"refunded_amount": [0, 4878]}}');
INSERT INTO "audit_log" VALUES(4,'2026-11-15 08:05:00.000000','admin_payments.refund',5,NULL,12,'{"payments/9": {"refunded_amount": [0, 10000], "status": ["paid", "refunded"]}}');
INSERT INTO "audit_log" VALUES(5,'2026-12-10 08:30:00.000000','admin_payments.create_view',5,NULL,2,'{"payments/10": {"received_amount": [0, 215500], "status": ["pending", "paid"]}, "subscriptions/15": {}, "families/4": {}}');
INSERT INTO "audit_log" VALUES(6,'2027-03-01 08:27:00.000000','admin_payments.receive',5,NULL,42,'{"users/42": {}, "payments/16": {"received_amount": [0, 14500]}, "users/43": {}, "payments/17": {"received_amount": [0, 10000], "status": ["pending", "paid"]}, "subscriptions/45": {}}');
INSERT INTO "audit_log" VALUES(7,'2027-03-02 04:04:00.000000','admin_bank.index',5,NULL,NULL,'{}');
INSERT INTO "audit_log" VALUES(8,'2027-03-03 04:41:00.000000','admin_payments.receive',5,NULL,43,'{"payments/17": {"received_amount": [10000, 20000]}}');
INSERT INTO "audit_log" VALUES(9,'2027-03-04 05:18:00.000000','admin_payments.mark',5,NULL,9,'{"payments/15": {"received_amount": [0, 819], "status": ["pending", "paid"]}}');
INSERT INTO "audit_log" VALUES(10,'2027-03-08 07:46:00.000000','admin_webhooks.create_view',5,NULL,NULL,'{"webhook_endpoints/1": {}, "webhook_endpoints/2": {}}');
INSERT INTO "audit_log" VALUES(11,'2027-03-09 08:23:00.000000','admin_payments.create_view',5,NULL,48,'{"users/48": {}, "payments/25": {}}');
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, is_kept_beside BOOLEAN DEFAULT 0 NOT NULL, is_waiting BOOLEAN DEFAULT 0 NOT NULL, card_expires_on DATE, announced_amount BIGINT, not_before DATETIME, gateway VARCHAR(40) DEFAULT 'stripe' NOT NULL, unit_prices JSON, price_change JSON, is_on_hold BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,9,1,1,'demo','good','Visa •••• 4242','2027-03-11 09:00:00.000000',NULL,NULL,NULL,0,0,0,NULL,NULL,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(2,2,5,NULL,1,'demo','failing','Visa •••• 0341','2027-03-11 09:00:00.000000','2027-03-11 04:32:00.000000',26,'2027-03-11 04:32:00.000000',1,0,0,NULL,10000,NULL,'demo_card',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(3,4,6,NULL,1,'demo','other','Mastercard •••• 4444','2027-03-10 15:00:00.000000',NULL,NULL,NULL,0,0,1,NULL,990,NULL,'demo_card',NULL,NULL,0);
CREATE TABLE bank_layouts (
	id INTEGER NOT NULL, 
	fingerprint VARCHAR(64) NOT NULL, 
	layout JSON NOT NULL, 
	CONSTRAINT pk_bank_layouts PRIMARY KEY (id), 
	CONSTRAINT uq_bank_layouts_fingerprint UNIQUE (fingerprint)
);
INSERT INTO "bank_layouts" VALUES(1,'stored','{"day": 0, "amount": 1, "credit": null, "debit": null, "currency": null, "variable_symbol": null, "text": null, "payer_name": null, "payer_account": null, "bank_id": null, "day_order": null, "decimal_mark": null}');
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, gateway VARCHAR(40) DEFAULT 'stripe' NOT NULL, keys_used INTEGER DEFAULT '0' NOT NULL, refunded BIGINT DEFAULT '0' NOT NULL, charged_back BIGINT DEFAULT '0' NOT NULL, received BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'abewqtoqdfe7ytw2or1qcb9q800horh2','checkout','succeeded',2,NULL,'abewqtoqdfe7ytw2or1qcb9q800horh2','http://portal.test/demo/bank/abewqtoqdfe7ytw2or1qcb9q800horh2','good',1,0,'2025-09-16 06:00:00.000000','2025-09-16 06:05:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(2,'othuovjyrqtlclo78tudzfeeqdc7ixf9','checkout','succeeded',3,NULL,'othuovjyrqtlclo78tudzfeeqdc7ixf9','http://portal.test/demo/bank/othuovjyrqtlclo78tudzfeeqdc7ixf9','failing',1,0,'2026-03-11 04:32:00.000000','2026-03-11 04:37:00.000000','demo_card',0,0,0,10000);
INSERT INTO "card_attempts" VALUES(3,'6o9amuaab4rlw08lctcyvxmr66rxtbm3','checkout','succeeded',4,NULL,'6o9amuaab4rlw08lctcyvxmr66rxtbm3','http://portal.test/demo/bank/6o9amuaab4rlw08lctcyvxmr66rxtbm3','other',1,0,'2026-03-25 08:10:00.000000','2026-03-25 08:15:00.000000','demo_card',0,0,0,990);
INSERT INTO "card_attempts" VALUES(4,'46jtafbzt9vu00bjcudhg4mltm5vj66i','off_session','succeeded',6,1,NULL,NULL,'good',1,0,'2026-09-15 05:28:00.000000','2026-09-15 05:33:00.000000','demo_card',0,0,0,15000);
INSERT INTO "card_attempts" VALUES(5,'00el8xlzylatt5x8su1vzhdhkpd0bewr','off_session','failed',26,2,NULL,NULL,'failing',0,0,'2027-03-10 09:00:00.000000','2027-03-10 09:05:00.000000','demo_card',0,0,0,0);
CREATE TABLE catch_ups (
	id INTEGER NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	read_until DATETIME NOT NULL, 
	CONSTRAINT pk_catch_ups PRIMARY KEY (id), 
	CONSTRAINT uq_catch_ups_gateway UNIQUE (gateway)
);
INSERT INTO "catch_ups" VALUES(1,'demo_card','2027-03-10 09:00:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, is_paid BOOLEAN, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL,NULL);
INSERT INTO "child_options" VALUES(2,2,3,NULL,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150,NULL);
INSERT INTO "child_options" VALUES(5,4,4,12300,NULL);
INSERT INTO "child_options" VALUES(6,5,3,NULL,NULL);
CREATE TABLE consumer_requests (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	received_at DATETIME NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	variable_symbol VARCHAR(10), 
	is_for_cause BOOLEAN NOT NULL, 
	reason VARCHAR(500), 
	from_day DATE, 
	user_id INTEGER, 
	is_proved BOOLEAN NOT NULL, 
	stopped_renewal_ids JSON NOT NULL, 
	payment_id INTEGER, 
	CONSTRAINT pk_consumer_requests PRIMARY KEY (id), 
	CONSTRAINT fk_consumer_requests_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT fk_consumer_requests_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT uq_consumer_requests_code UNIQUE (code)
);
INSERT INTO "consumer_requests" VALUES(1,'a8poa94pyv5gwwwxczrhsn0k02y5apr8','notice','for_staff','2027-03-08 07:46:00.000000','Lea Roth','lea.roth@example.com',NULL,1,'I am moving abroad.',NULL,43,0,'[]',NULL);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, descriptions JSON DEFAULT '{}' NOT NULL, needs_address BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles','{"en": "All articles", "sk": "V\u0161etky \u010dl\u00e1nky", "cs": "V\u0161echny \u010dl\u00e1nky", "de": "Alle Artikel"}',0);
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts','{"en": "Club events and podcasts", "sk": "Klubov\u00e9 podujatia a podcasty", "cs": "Klubov\u00e9 akce a podcasty", "de": "Club-Events und Podcasts"}',0);
INSERT INTO "content_access" VALUES(3,'print','The Saturday paper, by post','{"en": "The Saturday paper, by post", "sk": "Sobotn\u00e9 noviny po\u0161tou", "cs": "Sobotn\u00ed noviny po\u0161tou", "de": "Die Samstagszeitung per Post"}',1);
CREATE TABLE discounts (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	percent INTEGER, 
	amount BIGINT, 
	types JSON NOT NULL, 
	starts_at DATETIME, 
	ends_at DATETIME, 
	max_uses INTEGER, 
	once_per_customer BOOLEAN NOT NULL, 
	renewals BOOLEAN NOT NULL, 
	CONSTRAINT pk_discounts PRIMARY KEY (id), 
	CONSTRAINT ck_discounts_size CHECK ((percent IS NULL) <> (amount IS NULL)), 
	CONSTRAINT uq_discounts_code UNIQUE (code)
);
INSERT INTO "discounts" VALUES(1,'WELCOME',2000,NULL,'["web_year", "duo_year", "family_year"]',NULL,NULL,NULL,0,0);
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, awaits_proof BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,1,NULL,NULL,'2025-09-16 06:00:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(2,9,NULL,4,'2026-04-04 04:20:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(3,10,'Beispiel GmbH',NULL,'2026-10-01 05:20:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(4,2,'Lumen Studio',NULL,'2026-12-10 08:30:00.000000',1,'2027-03-07 07:09:00.000000',0);
INSERT INTO "families" VALUES(5,28,NULL,NULL,'2027-01-24 06:15:00.000000',1,'2027-03-09 08:23:00.000000',0);
INSERT INTO "families" VALUES(6,11,NULL,NULL,'2027-02-08 05:30:00.000000',0,NULL,0);
INSERT INTO "families" VALUES(7,36,NULL,NULL,'2027-03-02 04:04:00.000000',0,NULL,1);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2025-09-16 06:00:00.000000','started','customer',1,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,1,'2025-09-17 06:37:00.000000','activated','customer',7,7,'{}');
INSERT INTO "family_history" VALUES(3,1,'2026-02-03 07:20:00.000000','activated','customer',8,8,'{}');
INSERT INTO "family_history" VALUES(4,2,'2026-04-04 04:20:00.000000','started','customer',9,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(5,2,'2026-04-04 04:20:00.000000','activated','customer',4,4,'{}');
INSERT INTO "family_history" VALUES(6,2,'2026-04-04 04:20:00.000000','manager_added','customer',9,NULL,'{"email": "pavel.hora@example.com"}');
INSERT INTO "family_history" VALUES(7,1,'2026-09-15 05:28:00.000000','renewed','system',NULL,NULL,'{"end_at": "2027-09-16T06:00:00Z", "count": 2}');
INSERT INTO "family_history" VALUES(8,3,'2026-10-01 05:20:00.000000','started','staff',5,NULL,'{"count": 8}');
INSERT INTO "family_history" VALUES(9,4,'2026-12-10 08:30:00.000000','started','staff',5,NULL,'{"count": 33}');
INSERT INTO "family_history" VALUES(10,4,'2026-12-11 04:07:00.000000','named','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(11,4,'2026-12-11 04:07:00.000000','join_link_set','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(12,4,'2026-12-11 04:07:00.000000','activated','customer',13,13,'{}');
INSERT INTO "family_history" VALUES(13,4,'2026-12-12 04:44:00.000000','activated','customer',14,14,'{}');
INSERT INTO "family_history" VALUES(14,4,'2026-12-15 06:35:00.000000','activated','customer',15,15,'{}');
INSERT INTO "family_history" VALUES(15,4,'2026-12-19 04:03:00.000000','activated','customer',16,16,'{}');
INSERT INTO "family_history" VALUES(16,4,'2026-12-22 05:54:00.000000','activated','customer',17,17,'{}');
INSERT INTO "family_history" VALUES(17,4,'2026-12-26 08:22:00.000000','activated','customer',18,18,'{}');
INSERT INTO "family_history" VALUES(18,4,'2026-12-29 05:13:00.000000','activated','customer',19,19,'{}');
INSERT INTO "family_history" VALUES(19,4,'2027-01-02 07:41:00.000000','activated','customer',20,20,'{}');
INSERT INTO "family_history" VALUES(20,4,'2027-01-05 04:32:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(21,4,'2027-01-09 07:00:00.000000','activated','customer',22,22,'{}');
INSERT INTO "family_history" VALUES(22,4,'2027-01-12 08:51:00.000000','activated','customer',23,23,'{}');
INSERT INTO "family_history" VALUES(23,4,'2027-01-16 06:19:00.000000','activated','customer',24,24,'{}');
INSERT INTO "family_history" VALUES(24,4,'2027-01-19 08:10:00.000000','activated','customer',26,26,'{}');
INSERT INTO "family_history" VALUES(25,4,'2027-01-23 05:38:00.000000','activated','customer',27,27,'{}');
INSERT INTO "family_history" VALUES(26,5,'2027-01-24 06:15:00.000000','started','customer',28,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(27,4,'2027-01-26 07:29:00.000000','activated','customer',29,29,'{}');
INSERT INTO "family_history" VALUES(28,4,'2027-01-30 04:57:00.000000','activated','customer',30,30,'{}');
INSERT INTO "family_history" VALUES(29,4,'2027-02-02 06:48:00.000000','activated','customer',31,31,'{}');
INSERT INTO "family_history" VALUES(30,4,'2027-02-06 04:16:00.000000','activated','customer',32,32,'{}');
INSERT INTO "family_history" VALUES(31,6,'2027-02-08 05:30:00.000000','started','customer',11,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(32,4,'2027-02-09 06:07:00.000000','activated','customer',33,33,'{}');
INSERT INTO "family_history" VALUES(33,4,'2027-02-13 08:35:00.000000','activated','customer',34,34,'{}');
INSERT INTO "family_history" VALUES(34,4,'2027-02-16 05:26:00.000000','activated','customer',35,35,'{}');
INSERT INTO "family_history" VALUES(35,4,'2027-02-20 07:54:00.000000','activated','customer',38,38,'{}');
INSERT INTO "family_history" VALUES(36,4,'2027-02-23 04:45:00.000000','activated','customer',39,39,'{}');
INSERT INTO "family_history" VALUES(37,5,'2027-02-26 06:36:00.000000','activated','customer',40,40,'{}');
INSERT INTO "family_history" VALUES(38,4,'2027-02-27 07:13:00.000000','activated','customer',41,41,'{}');
INSERT INTO "family_history" VALUES(39,7,'2027-03-02 04:04:00.000000','started','system',NULL,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(40,4,'2027-03-02 04:04:00.000000','activated','customer',44,44,'{}');
INSERT INTO "family_history" VALUES(41,4,'2027-03-05 05:55:00.000000','removed','customer',2,13,'{}');
INSERT INTO "family_history" VALUES(42,4,'2027-03-05 05:55:00.000000','manager_added','customer',2,NULL,'{"email": "alex.berg@lumen.example.com"}');
INSERT INTO "family_history" VALUES(43,4,'2027-03-05 05:55:00.000000','seats_added','customer',2,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(44,4,'2027-03-05 05:55:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "omar.aziz@misspelt.example.com"}');
INSERT INTO "family_history" VALUES(45,2,'2027-03-06 06:32:00.000000','renewed','customer',9,NULL,'{"end_at": "2028-04-04T04:20:00Z", "count": 1}');
INSERT INTO "family_history" VALUES(46,2,'2027-03-06 06:32:00.000000','offered','customer',9,4,'{}');
INSERT INTO "family_history" VALUES(47,4,'2027-03-07 07:09:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "iris.moreau@lumen.example.com"}');
INSERT INTO "family_history" VALUES(48,1,'2027-03-08 07:46:00.000000','noted','customer',1,NULL,'{}');
INSERT INTO "family_history" VALUES(49,5,'2027-03-09 08:23:00.000000','invited','customer',28,NULL,'{"count": 1, "email": "tomas@example.com"}');
CREATE TABLE "family_managers" (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id)
);
INSERT INTO "family_managers" VALUES(2,4,'pavel.hora@example.com');
INSERT INTO "family_managers" VALUES(4,14,'alex.berg@lumen.example.com');
CREATE TABLE "family_types" (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	ends_at DATETIME, 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days', 'fixed_end')), 
	CONSTRAINT ck_family_types_ends_at CHECK ((donation_method = 'fixed_end') = (ends_at IS NOT NULL))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day',NULL);
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,'90 days',NULL,NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
INSERT INTO "figures" VALUES(1,'{"counted_at": "2027-03-10T09:00:00Z", "active_owners": 7, "seats_taken": 28, "seats_unused": 27, "seats_opened": 55, "paying_subscribers": 36, "unused_paid_seats": 25, "gifts_waiting": 2, "activations": {"2026-12-21": 2, "2026-12-28": 2, "2027-01-04": 2, "2027-01-11": 2, "2027-01-18": 2, "2027-01-25": 2, "2027-02-01": 2, "2027-02-08": 2, "2027-02-15": 2, "2027-02-22": 3, "2027-03-01": 1, "2027-03-08": 0}, "months": [{"first_day": "2026-04-01", "net_revenue": 14634, "new": 1, "renewed": 0, "lost": 1, "paid_access": 5}, {"first_day": "2026-05-01", "net_revenue": 0, "new": 0, "renewed": 0, "lost": 0, "paid_access": 5}, {"first_day": "2026-06-01", "net_revenue": 0, "new": 0, "renewed": 0, "lost": 0, "paid_access": 5}, {"first_day": "2026-07-01", "net_revenue": 0, "new": 0, "renewed": 0, "lost": 0, "paid_access": 5}, {"first_day": "2026-08-01", "net_revenue": 0, "new": 0, "renewed": 0, "lost": 0, "paid_access": 5}, {"first_day": "2026-09-01", "net_revenue": 12195, "new": 0, "renewed": 1, "lost": 0, "paid_access": 5}, {"first_day": "2026-10-01", "net_revenue": 34146, "new": 1, "renewed": 0, "lost": 0, "paid_access": 5}, {"first_day": "2026-11-01", "net_revenue": 8130, "new": 2, "renewed": 0, "lost": 1, "paid_access": 6}, {"first_day": "2026-12-01", "net_revenue": 197472, "new": 1, "renewed": 1, "lost": 0, "paid_access": 32}, {"first_day": "2027-01-01", "net_revenue": 35981, "new": 2, "renewed": 0, "lost": 1, "paid_access": 33}, {"first_day": "2027-02-01", "net_revenue": 4444, "new": 0, "renewed": 1, "lost": 0, "paid_access": 33}, {"first_day": "2027-03-01", "net_revenue": 69874, "new": 4, "renewed": 0, "lost": 0, "paid_access": 36}]}');
CREATE TABLE former_addresses (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	was_confirmed BOOLEAN NOT NULL, 
	given_up_at DATETIME NOT NULL, 
	CONSTRAINT pk_former_addresses PRIMARY KEY (id), 
	CONSTRAINT fk_former_addresses_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "former_addresses" VALUES(1,37,'nina.holm@example.com',1,'2027-03-02 04:04:00.000000');
CREATE TABLE former_join_links (
	code VARCHAR(32) NOT NULL, 
	CONSTRAINT pk_former_join_links PRIMARY KEY (code)
);
INSERT INTO "former_join_links" VALUES('00000000000000000000000000000000');
CREATE TABLE "gifts" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	addressed_at DATETIME NOT NULL, design VARCHAR(40) DEFAULT 'classic' NOT NULL, postal JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled')), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code)
);
INSERT INTO "gifts" VALUES(1,11,'sent','tomas@example.com','2026-12-24 08:00:00.000000',NULL,'Europe/Bratislava','en','Tomáš','Hana Nováková','Try it, you will like it.',NULL,NULL,'2026-12-25 07:45:00.000000',3,21,0,0,0,1,'1 month',NULL,'2026-12-25 07:45:00.000000','ribbon',NULL);
INSERT INTO "gifts" VALUES(2,18,'sent','rudo@example.com','2027-03-02 04:04:00.000000',NULL,'Europe/Bratislava','en','Rudo','Hana Nováková',NULL,NULL,NULL,'2027-03-02 04:04:00.000000',36,46,0,0,0,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}','2027-03-02 04:04:00.000000','classic',NULL);
INSERT INTO "gifts" VALUES(3,20,'not_sent',NULL,NULL,'bg7tvd50z19v','Europe/Bratislava','en','Mrs Kováčová','Hana Nováková','Thank you for watering the plants.',NULL,NULL,NULL,NULL,NULL,0,0,0,1,'1 month',NULL,'2027-03-06 06:32:00.000000','stars',NULL);
INSERT INTO "gifts" VALUES(4,23,'not_sent','klara@example.com','2027-03-21 08:00:00.000000',NULL,'Europe/Bratislava','en','Klára','Hana Nováková','Happy birthday! A year of good mornings.','2027-03-21 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,2,'1 year',NULL,'2027-03-09 08:23:00.000000','confetti',NULL);
INSERT INTO "gifts" VALUES(5,24,'sent','jana@misspelt.example.com','2027-03-08 08:00:00.000000',NULL,'Europe/Bratislava','en','Jana','Hana Nováková','Get well soon.',NULL,NULL,'2027-03-09 08:23:00.000000',47,51,1,0,0,1,'1 month',NULL,'2027-03-09 08:23:00.000000','classic',NULL);
CREATE TABLE imported_rows (
	step VARCHAR(40) NOT NULL, 
	remp_id BIGINT NOT NULL, 
	target_id INTEGER, 
	digest VARCHAR(64) NOT NULL, 
	is_left BOOLEAN NOT NULL, 
	remarks JSON, 
	CONSTRAINT pk_imported_rows PRIMARY KEY (step, remp_id)
)
 WITHOUT ROWID

;
INSERT INTO "imported_rows" VALUES('users',7,1,'',0,NULL);
CREATE TABLE invoice_series (
	name VARCHAR(60) NOT NULL, 
	last INTEGER NOT NULL, 
	CONSTRAINT pk_invoice_series PRIMARY KEY (name)
);
INSERT INTO "invoice_series" VALUES('2025-#',2);
INSERT INTO "invoice_series" VALUES('2026-#',9);
INSERT INTO "invoice_series" VALUES('CN-2026-#',2);
INSERT INTO "invoice_series" VALUES('2027-#',12);
INSERT INTO "invoice_series" VALUES('CN-2027-#',1);
CREATE TABLE invoices (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	day DATE NOT NULL, 
	number VARCHAR(60), 
	series VARCHAR(60), 
	position INTEGER, 
	corrects_id INTEGER, 
	net BIGINT NOT NULL, 
	gross BIGINT NOT NULL, 
	content JSON NOT NULL, 
	CONSTRAINT pk_invoices PRIMARY KEY (id), 
	CONSTRAINT fk_invoices_corrects_id FOREIGN KEY(corrects_id) REFERENCES invoices (id), 
	CONSTRAINT uq_invoices_number UNIQUE (number), 
	CONSTRAINT uq_invoices_series_position UNIQUE (series, position), 
	CONSTRAINT fk_invoices_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_invoices_invoicekind CHECK (kind IN ('invoice', 'credit_note', 'supplement'))
);
INSERT INTO "invoices" VALUES(1,1,'invoice','2025-07-18','2025-000001','2025-#',1,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "5468170316", "paid_on": "2025-07-18", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2025-07-18", "end": "2025-08-18", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(2,2,'invoice','2025-09-16','2025-000002','2025-#',2,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "3858108911", "paid_on": "2025-09-16", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2025-09-16", "end": "2026-09-16", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(3,3,'invoice','2026-03-11','2026-000001','2026-#',1,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Marek Lindner", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "office@lumen.example.com", "buyer_reference": null, "variable_symbol": "2576504730", "paid_on": "2026-03-11", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-03-11", "end": "2027-03-11", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(4,4,'invoice','2026-03-25','2026-000002','2026-#',2,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Pavel Hora", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "pavel.hora@example.com", "buyer_reference": null, "variable_symbol": "1586342706", "paid_on": "2026-03-25", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": "2026-03-25", "end": "2026-04-25", "length": null}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(5,5,'invoice','2026-04-04','2026-000003','2026-#',3,NULL,14634,18000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Ingrid Sand", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "ingrid.sand@example.com", "buyer_reference": null, "variable_symbol": "6861978368", "paid_on": "2026-04-04", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Team", "count": 3, "vat": "23", "gross": 18000, "net": 14634, "start": "2026-04-04", "end": "2027-04-04", "length": null}], "rates": [["23", 14634, 18000]]}');
INSERT INTO "invoices" VALUES(6,6,'invoice','2026-09-15','2026-000004','2026-#',4,NULL,12195,15000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "4257074020", "paid_on": "2026-09-15", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Family", "count": 1, "vat": "23", "gross": 15000, "net": 12195, "start": "2026-09-16", "end": "2027-09-16", "length": null}], "rates": [["23", 12195, 15000]]}');
INSERT INTO "invoices" VALUES(7,7,'invoice','2026-10-01','2026-000005','2026-#',5,NULL,39024,39024,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Beispiel GmbH", "address": null, "city": "Linz", "postal_code": null, "country": "AT", "company_id": null, "tax_id": null, "vat_id": "ATU13585627"}, "buyer_email": "greta.lang@example.com", "buyer_reference": null, "variable_symbol": "6138351888", "paid_on": "2026-10-01", "reverse_charge": true, "zero_vat_reason": "Reverse charge: the customer accounts for the VAT (Directive 2006/112/EC, Article 196).", "lines": [{"name": "Team", "count": 8, "vat": "0", "gross": 39024, "net": 39024, "start": "2026-10-01", "end": "2027-10-01", "length": null}], "rates": [["0", 39024, 39024]]}');
INSERT INTO "invoices" VALUES(8,7,'credit_note','2026-10-21','CN-2026-000001','CN-2026-#',1,7,-4878,-4878,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Beispiel GmbH", "address": null, "city": "Linz", "postal_code": null, "country": "AT", "company_id": null, "tax_id": null, "vat_id": "ATU13585627"}, "buyer_email": "greta.lang@example.com", "buyer_reference": null, "variable_symbol": "6138351888", "paid_on": "2026-10-21", "reverse_charge": true, "zero_vat_reason": "Reverse charge: the customer accounts for the VAT (Directive 2006/112/EC, Article 196).", "lines": [{"name": "Part of: Team", "count": 1, "vat": "0", "gross": 4878, "net": 4878, "start": "2026-10-01", "end": "2027-10-01", "length": null}], "rates": [["0", 4878, 4878]]}');
INSERT INTO "invoices" VALUES(9,8,'invoice','2026-11-10','2026-000006','2026-#',6,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Amara Diallo", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "amara.diallo@example.com", "buyer_reference": null, "variable_symbol": "4314538063", "paid_on": "2026-11-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-11-10", "end": "2027-11-10", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(10,9,'invoice','2026-11-10','2026-000007','2026-#',7,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Otto Brandt", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "otto.brandt@example.com", "buyer_reference": null, "variable_symbol": "7730119576", "paid_on": "2026-11-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-11-10", "end": "2027-11-10", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(11,9,'credit_note','2026-11-15','CN-2026-000002','CN-2026-#',2,10,-8130,-10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Otto Brandt", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "otto.brandt@example.com", "buyer_reference": null, "variable_symbol": "7730119576", "paid_on": "2026-11-15", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2026-11-10", "end": "2027-11-10", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(12,10,'invoice','2026-12-10','2026-000008','2026-#',8,NULL,196667,215500,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "city": "Bratislava", "postal_code": "811 01", "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "office@lumen.example.com", "buyer_reference": "PO-2041", "variable_symbol": "5864138827", "paid_on": "2026-12-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web", "count": 28, "vat": "5", "gross": 154000, "net": 146667, "start": "2026-12-10", "end": "2027-12-10", "length": null}, {"name": "Club", "count": 5, "vat": "23", "gross": 61500, "net": 50000, "start": "2026-12-10", "end": "2027-12-10", "length": null}], "rates": [["5", 146667, 154000], ["23", 50000, 61500]]}');
INSERT INTO "invoices" VALUES(13,11,'invoice','2026-12-25','2026-000009','2026-#',9,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "2903849756", "paid_on": "2026-12-25", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly, as a gift", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": null, "end": null, "length": "1 month"}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(14,12,'invoice','2027-01-19','2027-000001','2027-#',1,NULL,18095,19000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Milan Dub", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "milan.dub@example.com", "buyer_reference": null, "variable_symbol": "5881949858", "paid_on": "2027-01-19", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web and paper", "count": 1, "vat": "5", "gross": 19000, "net": 18095, "start": "2027-01-19", "end": "2028-01-19", "length": null}], "rates": [["5", 18095, 19000]]}');
INSERT INTO "invoices" VALUES(15,13,'invoice','2027-01-24','2027-000002','2027-#',2,NULL,17886,22000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "\u013dubica \u0160\u0165astn\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "lubica.stastna@example.com", "buyer_reference": null, "variable_symbol": "7836405295", "paid_on": "2027-01-24", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Patron", "count": 1, "vat": "23", "gross": 22000, "net": 17886, "start": "2027-01-24", "end": "2028-01-24", "length": null}], "rates": [["23", 17886, 22000]]}');
INSERT INTO "invoices" VALUES(16,14,'invoice','2027-02-08','2027-000003','2027-#',3,NULL,4444,5466,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Amara Diallo", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "amara.diallo@example.com", "buyer_reference": null, "variable_symbol": "7730946371", "paid_on": "2027-02-08", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Duo", "count": 1, "vat": "23", "gross": 13000, "net": 10569, "start": "2027-02-08", "end": "2028-02-08", "length": null}, {"name": "Unused time: Web, yearly", "count": 1, "vat": "23", "gross": -7534, "net": -6125, "start": null, "end": null, "length": null}], "rates": [["23", 4444, 5466]]}');
INSERT INTO "invoices" VALUES(17,17,'invoice','2027-03-01','2027-000004','2027-#',4,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Lea Roth", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "lea.roth@example.com", "buyer_reference": null, "variable_symbol": "8839362738", "paid_on": "2027-03-01", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": "2027-03-01", "end": "2028-03-01", "length": null}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(18,18,'invoice','2027-03-02','2027-000005','2027-#',5,NULL,10569,13000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "8553085507", "paid_on": "2027-03-02", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Duo, as a gift", "count": 1, "vat": "23", "gross": 13000, "net": 10569, "start": null, "end": null, "length": "1 year"}], "rates": [["23", 10569, 13000]]}');
INSERT INTO "invoices" VALUES(19,15,'invoice','2027-03-04','2027-000006','2027-#',6,NULL,666,819,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Ingrid Sand", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "ingrid.sand@example.com", "buyer_reference": null, "variable_symbol": "3830909378", "paid_on": "2027-03-04", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Team, until 4 April 2027", "count": 1, "vat": "23", "gross": 819, "net": 666, "start": "2027-03-04", "end": "2027-04-04", "length": null}], "rates": [["23", 666, 819]]}');
INSERT INTO "invoices" VALUES(20,19,'invoice','2027-03-05','2027-000007','2027-#',7,NULL,8040,8442,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "city": "Bratislava", "postal_code": "811 01", "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "office@lumen.example.com", "buyer_reference": null, "variable_symbol": "4495600350", "paid_on": "2027-03-05", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, until 10 December 2027", "count": 2, "vat": "5", "gross": 8442, "net": 8040, "start": "2027-03-05", "end": "2027-12-10", "length": null}], "rates": [["5", 8040, 8442]]}');
INSERT INTO "invoices" VALUES(21,20,'invoice','2027-03-06','2027-000008','2027-#',8,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "7000619838", "paid_on": "2027-03-06", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly, as a gift", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": null, "end": null, "length": "1 month"}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(22,21,'invoice','2027-03-06','2027-000009','2027-#',9,NULL,14634,18000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Ingrid Sand", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "ingrid.sand@example.com", "buyer_reference": null, "variable_symbol": "2028973996", "paid_on": "2027-03-06", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Team", "count": 3, "vat": "23", "gross": 18000, "net": 14634, "start": "2027-04-04", "end": "2028-04-04", "length": null}], "rates": [["23", 14634, 18000]]}');
INSERT INTO "invoices" VALUES(23,22,'invoice','2027-03-07','2027-000010','2027-#',10,NULL,18095,19000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Zuzana Lipov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "zuzana.lipova@example.com", "buyer_reference": null, "variable_symbol": "7210743039", "paid_on": "2027-03-07", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web and paper", "count": 1, "vat": "5", "gross": 19000, "net": 18095, "start": "2027-03-07", "end": "2028-03-07", "length": null}], "rates": [["5", 18095, 19000]]}');
INSERT INTO "invoices" VALUES(24,23,'invoice','2027-03-09','2027-000011','2027-#',11,NULL,8130,10000,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "8674906347", "paid_on": "2027-03-09", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, yearly, as a gift", "count": 1, "vat": "23", "gross": 10000, "net": 8130, "start": null, "end": null, "length": "1 year"}], "rates": [["23", 8130, 10000]]}');
INSERT INTO "invoices" VALUES(25,24,'invoice','2027-03-09','2027-000012','2027-#',12,NULL,805,990,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "5676265331", "paid_on": "2027-03-09", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Web, monthly, as a gift", "count": 1, "vat": "23", "gross": 990, "net": 805, "start": null, "end": null, "length": "1 month"}], "rates": [["23", 805, 990]]}');
INSERT INTO "invoices" VALUES(26,24,'credit_note','2027-03-10','CN-2027-000001','CN-2027-#',1,25,-81,-100,'{"locale": "en", "currency": "EUR", "seller": {"company": "Courier Ltd", "address": "1 Example Street", "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer": {"company": "Hana Nov\u00e1kov\u00e1", "address": null, "city": null, "postal_code": null, "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}, "buyer_email": "hana@example.com", "buyer_reference": null, "variable_symbol": "5676265331", "paid_on": "2027-03-10", "reverse_charge": false, "zero_vat_reason": null, "lines": [{"name": "Part of: Web, monthly, as a gift", "count": 1, "vat": "23", "gross": 100, "net": 81, "start": null, "end": null, "length": "1 month"}], "rates": [["23", 81, 100]]}');
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
INSERT INTO "join_links" VALUES(1,4,3,'0f54beu0d7s3475hx5v6g3nos6vlkcix','["lumen.example.com"]');
CREATE TABLE "mailed_links" (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, payment_id INTEGER, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "mailed_links" VALUES(1,'tjestk077hzqa1yhcahcu2jse45evdm8','sign_in',9,'ingrid.sand@example.com',NULL,'2026-05-04 04:20:00.000000',5);
INSERT INTO "mailed_links" VALUES(2,'v46zno4tzocqzfwk9l722ee1dupximhu','sign_in',4,'pavel.hora@example.com','/families/2','2026-05-04 04:20:00.000000',NULL);
INSERT INTO "mailed_links" VALUES(3,'m42cidz78v24uyv2pekjo5y2j1qbtou6','sign_in',10,'greta.lang@example.com',NULL,'2026-10-31 05:20:00.000000',7);
INSERT INTO "mailed_links" VALUES(4,'a6wk1cf1dje6zr7809htq6sr06jahwo7','sign_in',11,'amara.diallo@example.com',NULL,'2026-12-10 05:00:00.000000',8);
INSERT INTO "mailed_links" VALUES(5,'smrs45j8lbmkmmnbl57scjmbek4tldu8','sign_in',3,'tomas@example.com','/gifts','2027-01-24 07:45:00.000000',11);
INSERT INTO "mailed_links" VALUES(6,'weyxkxo33o5w266787vfqju7qjor7io8','sign_in',25,'milan.dub@example.com',NULL,'2027-02-18 08:10:00.000000',12);
INSERT INTO "mailed_links" VALUES(7,'5u8wggq4ud3gw5128mgos7xns9v869zz','sign_in',28,'lubica.stastna@example.com',NULL,'2027-02-23 06:15:00.000000',13);
INSERT INTO "mailed_links" VALUES(8,'vtszrwyd99vc6536qxjxt7c1rbx6i2c3','sign_in',11,'amara.diallo@example.com',NULL,'2027-03-10 05:30:00.000000',14);
INSERT INTO "mailed_links" VALUES(9,'11bdgsgpv4ye2sypb5lkbujnm6b8njrg','sign_in',43,'lea.roth@example.com',NULL,'2027-03-31 08:27:00.000000',17);
INSERT INTO "mailed_links" VALUES(10,'0snlkm458r4asn994uu07wvo2rihjjrw','sign_in',36,'rudo@example.com','/gifts','2027-04-01 04:04:00.000000',18);
INSERT INTO "mailed_links" VALUES(11,'j4n521iiujf78d1tpizot9narirt7n15','sign_in',14,'alex.berg@lumen.example.com','/families/4','2027-04-04 05:55:00.000000',NULL);
INSERT INTO "mailed_links" VALUES(12,'2inredf091hi7phoj26wxmy52m7qctob','invitation',NULL,'omar.aziz@misspelt.example.com',NULL,'2027-04-04 05:55:00.000000',NULL);
INSERT INTO "mailed_links" VALUES(13,'2oehgvr4hsybr4rrasktw1yqo74mcylt','sign_in',9,'ingrid.sand@example.com',NULL,'2027-04-05 06:32:00.000000',21);
INSERT INTO "mailed_links" VALUES(14,'7ijp1ng4xmdac0wuuj2vhz9n409k5dwb','sign_in',46,'zuzana.lipova@example.com',NULL,'2027-04-06 07:09:00.000000',22);
INSERT INTO "mailed_links" VALUES(15,'c7krwkzamqs8nkdxe6yptngvswthzsaq','invitation',NULL,'iris.moreau@lumen.example.com',NULL,'2027-04-06 07:09:00.000000',NULL);
INSERT INTO "mailed_links" VALUES(16,'a8emrq2zjdw47x01a6asdqjbqj67puhs','invitation',NULL,'tomas@example.com',NULL,'2027-04-08 08:23:00.000000',NULL);
INSERT INTO "mailed_links" VALUES(17,'r6z4mjvo35zrb7rzs0dkquxcoj1avfb9','sign_in',47,'jana@misspelt.example.com','/gifts','2027-04-08 08:23:00.000000',24);
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), fault VARCHAR(40), is_dismissed BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "5468170316", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/0fhzm3gfx7t5gle4ztzkp4i7h06zzwws", "amount": 990, "start_at": "2025-07-18T11:00:00+02:00", "end_at": "2025-08-18T11:00:00+02:00", "seats": 0, "invoice_ids": [1], "terms": null, "article_url": null}',1,NULL,'f33cvrp02zry6xqbp4fsqsvylt5ucg41','queued',0,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "3858108911", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/u4nsz3cwsktgeld2pivmse4u6ev8tadi", "amount": 15000, "start_at": "2025-09-16T08:00:00+02:00", "end_at": "2026-09-16T08:00:00+02:00", "seats": 4, "invoice_ids": [2], "terms": null, "article_url": null}',2,NULL,'q1smy6qdw6yqj42z07bw168dze3n46l1','queued',0,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "2576504730", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/mik1h052vq3mbb87i0cxjcx1s72mmf4t", "amount": 10000, "start_at": "2026-03-11T05:32:00+01:00", "end_at": "2027-03-11T05:32:00+01:00", "seats": 0, "invoice_ids": [3], "terms": null, "article_url": null}',3,NULL,'h35pefyj1ipcvc6e5fk8y0iszt1hv7de','queued',0,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'pavel.hora@example.com',4,'en','{"has_password": true, "variable_symbol": "1586342706", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/yq3l6nfr91dqqp4jics48vrn95msnk4z", "amount": 990, "start_at": "2026-03-25T09:10:00+01:00", "end_at": "2026-04-25T09:10:00+02:00", "seats": 0, "invoice_ids": [4], "terms": null, "article_url": null}',4,NULL,'6chvc831o99usiqrpsl9805uos56vv6y','queued',0,'2026-03-25 08:10:00.000000','2026-03-25 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(5,'payment_paid',1,'ingrid.sand@example.com',9,'en','{"has_password": false, "variable_symbol": "6861978368", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/sl0oz0x02386xqhllxthqeedk3huy4zt", "amount": 18000, "start_at": "2026-04-04T06:20:00+02:00", "end_at": "2027-04-04T06:20:00+02:00", "seats": 3, "invoice_ids": [5], "terms": null, "article_url": null}',5,'/link/tjestk077hzqa1yhcahcu2jse45evdm8','3r9tl9jpa3tojat55osxb8or6ddqj0n4','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(6,'family_manager_appointed',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,'/link/v46zno4tzocqzfwk9l722ee1dupximhu','zqzj8qfna51yzcx608d8lsajvirzxhqh','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(7,'renewal_charge_ahead',2,'hana@example.com',1,'en','{"subscription": "Family", "card": "Visa \u2022\u2022\u2022\u2022 4242", "end_at": "2026-09-16T08:00:00+02:00", "amount": 15000, "charge_at": "2026-09-13T08:00:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'7ra47wkfg8si5p32z2dd9f2q33ftrjjr','queued',0,'2026-09-09 06:46:00.000000','2026-09-09 06:46:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(8,'renewal_waiting',1,'pavel.hora@example.com',4,'en','{"subscription": "Web, monthly", "card": "Mastercard \u2022\u2022\u2022\u2022 4444", "end_at": "2027-04-04T06:20:00+02:00", "amount": 990, "charge_at": "2027-04-01T06:20:00+02:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'th6fgq4skx7lhrvd92fo84398mqb392n','queued',0,'2026-09-09 06:46:00.000000','2026-09-09 06:46:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(9,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "4257074020", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/1ogixd3p8egobpmkk3c233lk6gtchhhs", "amount": 15000, "start_at": "2026-09-16T08:00:00+02:00", "end_at": "2027-09-16T08:00:00+02:00", "seats": 4, "invoice_ids": [6], "terms": null, "article_url": null}',6,NULL,'bi0bw57fu0btqtvxowwp3zatohqb9j91','queued',0,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(10,'payment_paid',1,'greta.lang@example.com',10,'en','{"has_password": false, "variable_symbol": "6138351888", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/y3hvt5ymn1g2xq6mrgyuvad0vj37e777", "amount": 39024, "start_at": "2026-10-01T07:20:00+02:00", "end_at": "2027-10-01T07:20:00+02:00", "seats": 8, "invoice_ids": [7], "terms": null, "article_url": null}',7,'/link/m42cidz78v24uyv2pekjo5y2j1qbtou6','3vrlne63y7ybbk87v7bpsmnbd3z8z2ps','queued',0,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(11,'payment_refunded',1,'greta.lang@example.com',10,'en','{"has_password": true, "variable_symbol": "6138351888", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/y3hvt5ymn1g2xq6mrgyuvad0vj37e777", "amount": 4878, "was_delivered": false, "is_settlement": false, "is_chargeback": false, "invoice_ids": [8]}',7,NULL,'xk6vzbzr8t8pgmw07bmznbv29ub49e3t','queued',0,'2026-10-21 07:40:00.000000','2026-10-21 07:40:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(12,'payment_paid',1,'amara.diallo@example.com',11,'en','{"has_password": false, "variable_symbol": "4314538063", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/f9iec9qtl7ujt5gf76w6o4wrmizjs5cc", "amount": 10000, "start_at": "2026-11-10T06:00:00+01:00", "end_at": "2027-11-10T06:00:00+01:00", "seats": 0, "invoice_ids": [9], "terms": null, "article_url": null}',8,'/link/a6wk1cf1dje6zr7809htq6sr06jahwo7','5te6eqddad325hfh9apt30sygt5x2dap','queued',0,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(13,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "5864138827", "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/e9if4nqm67ofeumq0ku4o2yh6mel597e", "amount": 215500, "start_at": "2026-12-10T09:30:00+01:00", "end_at": "2027-12-10T09:30:00+01:00", "seats": 33, "invoice_ids": [12], "terms": null, "article_url": null}',10,NULL,'0xfzuz6cvh3qbv8vrhf6rhsznda6bz5u','queued',0,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(14,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "2903849756", "donated_to_email": "tomas@example.com", "gift_starts_at": "2026-12-24T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/lxcz4jj84uf9wgw92jvkyxauaw9s5v9k"}',1,NULL,'dv4xgvo8aju17ok2yuis34zsozn2uz58','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(15,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "2903849756", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/lxcz4jj84uf9wgw92jvkyxauaw9s5v9k", "amount": 990, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [13], "terms": null, "article_url": null}',11,NULL,'lfqkmprf6jhfl6fatm6oqnxmu42c6ng0','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(16,'new_subscription_gift',1,'tomas@example.com',3,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Tom\u00e1\u0161", "message": "Try it, you will like it.", "subscription": "Web, monthly", "start_at": "2026-12-25T08:45:00+01:00", "end_at": "2027-01-25T08:45:00+01:00"}',1,'/link/smrs45j8lbmkmmnbl57scjmbek4tldu8','qnfj8t170gpmh10u7f6gqh7vajr1w8zc','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(17,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "tomas@example.com", "subscription": "Web, monthly"}',NULL,NULL,'d0gafwgteuxtwspi2jli6f3o9xkateb9','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(18,'payment_paid',1,'milan.dub@example.com',25,'en','{"has_password": false, "variable_symbol": "5881949858", "currency": "EUR", "subscription": "Web and paper", "url": "http://portal.test/payments/8icj0yddbt1aqj8ubnwpojr1qywfnyd4", "amount": 19000, "start_at": "2027-01-19T09:10:00+01:00", "end_at": "2028-01-19T09:10:00+01:00", "seats": 0, "invoice_ids": [14], "terms": null, "article_url": null, "is_posted": true, "postal_address": ""}',12,'/link/weyxkxo33o5w266787vfqju7qjor7io8','2nnizm0x8iv2fkjknecizpe92x1s9l51','queued',0,'2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(19,'payment_paid',1,'lubica.stastna@example.com',28,'en','{"has_password": false, "variable_symbol": "7836405295", "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/nt7d0zvwbdmg3nt6y4ycf5nt1wet7n61", "amount": 22000, "start_at": "2027-01-24T07:15:00+01:00", "end_at": "2028-01-24T07:15:00+01:00", "seats": 3, "invoice_ids": [15], "terms": null, "article_url": null}',13,'/link/5u8wggq4ud3gw5128mgos7xns9v869zz','cmpcbqb0wodalclvjhvk3qe2u6fz7pq9','queued',0,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(20,'payment_paid',1,'amara.diallo@example.com',11,'en','{"has_password": false, "variable_symbol": "7730946371", "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/ucvmb9guu6wt2xem8vitreg58syf6h3h", "amount": 5466, "start_at": "2027-02-08T06:30:00+01:00", "end_at": "2028-02-08T06:30:00+01:00", "seats": 1, "invoice_ids": [16], "terms": null, "article_url": null}',14,'/link/vtszrwyd99vc6536qxjxt7c1rbx6i2c3','tjjk9q60c75iymsg8bznfe4wtmy16i17','queued',0,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(21,'payment_short',1,'boris.kral@example.com',42,'en','{"has_password": true, "variable_symbol": "8425080982", "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/4fvn2efd3b5vf1o2muggq3s4yqmlwpse", "amount": 500, "received": 14500, "iban": null}',16,NULL,'dutcjipisv5dfnynlbd22ejwsex3jiwa','queued',0,'2027-03-01 08:27:00.000000','2027-03-01 08:27:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(22,'payment_paid',1,'lea.roth@example.com',43,'en','{"has_password": false, "variable_symbol": "8839362738", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/twtb64af32l6zqphbhvj48avzofdi3x8", "amount": 10000, "start_at": "2027-03-01T09:27:00+01:00", "end_at": "2028-03-01T09:27:00+01:00", "seats": 0, "invoice_ids": [17], "terms": null, "article_url": null}',17,'/link/11bdgsgpv4ye2sypb5lkbujnm6b8njrg','yf2vi9ac8v2mv97633u1f6zcu47dioq8','queued',0,'2027-03-01 08:27:00.000000','2027-03-01 08:27:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(23,'address_changed',1,'nina.holm@example.com',37,'en','{"new_email": "nina@holm.example.com"}',NULL,NULL,'0bi4sd90bz46l52d6t0gyp9vxood2127','queued',0,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(24,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "8553085507", "donated_to_email": "rudo@example.com", "gift_starts_at": "2027-03-02T05:04:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Duo", "is_at_once": true, "url": "http://portal.test/payments/n8f6u016ogghip1sodomfinxi7resk2c"}',2,NULL,'mzsn1bl6dpfrr5agyitfed87k94k8cci','queued',0,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(25,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "8553085507", "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/n8f6u016ogghip1sodomfinxi7resk2c", "amount": 13000, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [18], "terms": null, "article_url": null}',18,NULL,'dg78je6oeq4n5wocr33kyk3zs086r911','queued',0,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(26,'new_subscription_gift',1,'rudo@example.com',36,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Rudo", "message": null, "subscription": "Duo", "start_at": "2027-03-02T05:04:00+01:00", "end_at": "2028-03-02T05:04:00+01:00"}',2,'/link/0snlkm458r4asn994uu07wvo2rihjjrw','cdh7osg7at6g5m59tnp0h80e9mqagtq9','queued',0,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(27,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "rudo@example.com", "subscription": "Duo"}',NULL,NULL,'vnsgp4uz4nsfone0m47ja4x6cw23atdp','queued',0,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(28,'renewal_charge_ahead',2,'office@lumen.example.com',2,'en','{"subscription": "Web, yearly", "card": "Visa \u2022\u2022\u2022\u2022 0341", "end_at": "2027-03-11T05:32:00+01:00", "amount": 10000, "charge_at": "2027-03-08T05:32:00+01:00", "waits_for": null, "card_has_expired": false}',NULL,NULL,'wu3z9toywqwdzym5fqb6izgvzblwohba','queued',0,'2027-03-03 04:41:00.000000','2027-03-03 04:41:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(29,'payment_undelivered',1,'ingrid.sand@example.com',9,'en','{"has_password": true, "variable_symbol": "3830909378", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/se61ue60i24obwdyr708b0we4noqhahf", "amount": 819}',15,NULL,'gqqmsofsohlj3jiy2t916xxwiwt1bcjn','queued',0,'2027-03-04 05:18:00.000000','2027-03-04 05:18:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(30,'family_member_removed',1,'luca.marin@lumen.example.com',13,'en','{"owner": "Marek Lindner", "from_at": null}',NULL,NULL,'fgdl7g3wnwphij08gov265ztlnh8debr','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(31,'family_manager_appointed',1,'alex.berg@lumen.example.com',14,'en','{"owner": "Marek Lindner", "family": "Lumen Studio"}',NULL,'/link/j4n521iiujf78d1tpizot9narirt7n15','7na90y8kgbi6cx6zbqp520sw18jytrte','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(32,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "4495600350", "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/w015qsg37m7iz9qf2plrmjwr638op33e", "amount": 8442, "start_at": null, "end_at": null, "seats": 2, "invoice_ids": [20], "terms": null, "article_url": null}',19,NULL,'985dn1sulb6jbboesdn4zw37fnvfdtbh','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(33,'family_invitation',2,'omar.aziz@misspelt.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": null, "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Omar Aziz"}',4,'/activate/5f4fxabwqt5wv6r8eeeph3hhv4lv9wwj/2inredf091hi7phoj26wxmy52m7qctob','ipile075gcicbrfd95puqdfyz9zkf4el','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(34,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "7000619838", "donated_to_email": null, "gift_starts_at": null, "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": false, "url": "http://portal.test/payments/ewtybgpa1ga5fa75iaowehwif7shs6o0"}',3,NULL,'v373bowr8ckieyaqwn2fkpmvcathyvv1','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(35,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "7000619838", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/ewtybgpa1ga5fa75iaowehwif7shs6o0", "amount": 990, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [21], "terms": null, "article_url": null}',20,NULL,'a7wsu70vbuofi2fmh8rk5ar56w1md87v','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(36,'payment_paid',1,'ingrid.sand@example.com',9,'en','{"has_password": false, "variable_symbol": "2028973996", "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/d6fzybx0eyqj8akkf8s7rydcllsfui3z", "amount": 18000, "start_at": "2027-04-04T06:20:00+02:00", "end_at": "2028-04-04T06:20:00+02:00", "seats": 3, "invoice_ids": [22], "terms": null, "article_url": null}',21,'/link/2oehgvr4hsybr4rrasktw1yqo74mcylt','rmo450ucejrkvgybq7cmk8849zhw2tq2','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(37,'family_transfer_offer',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,NULL,'w7a7qea055k2wv50y13kejwxmq98crkp','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(38,'payment_paid',1,'zuzana.lipova@example.com',46,'en','{"has_password": false, "variable_symbol": "7210743039", "currency": "EUR", "subscription": "Web and paper", "url": "http://portal.test/payments/37xkjcg8co17hqmdvg12ja26g5pdndgu", "amount": 19000, "start_at": "2027-03-07T08:09:00+01:00", "end_at": "2028-03-07T08:09:00+01:00", "seats": 0, "invoice_ids": [23], "terms": null, "article_url": null, "is_posted": true, "postal_address": ""}',22,'/link/7ijp1ng4xmdac0wuuj2vhz9n409k5dwb','sxun3nzz65cjm2in9b3w18izzzf3djip','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(39,'family_invitation',2,'iris.moreau@lumen.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": "Welcome to the team!", "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Iris Moreau"}',4,'/activate/epqejwpvufz7dby7iz1lim39rqg4hh06/c7krwkzamqs8nkdxe6yptngvswthzsaq','ocw71n9lxqcqh1pqh6nryvyxngmwpv6z','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(40,'notice_received',1,'lea.roth@example.com',43,'en','{"name": "Lea Roth", "reason": null, "email": "lea.roth@example.com", "variable_symbol": null, "is_for_cause": true, "start_at": null, "received_at": "2027-03-08T08:46:00+01:00", "is_known": true, "is_for_staff": true, "stopped": []}',NULL,'/requests/a8poa94pyv5gwwwxczrhsn0k02y5apr8','iieoc8xxx6n9x8xcr8psw0pj5cnmh9gm','queued',0,'2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(41,'family_invitation',2,'tomas@example.com',3,'en','{"owner": "\u013dubica \u0160\u0165astn\u00e1", "subscription": "Web", "message": "A month of reading, on me.", "pass_days": 30, "end_at": "2028-01-24T07:15:00+01:00", "name": "Tom\u00e1\u0161 Nov\u00e1k"}',5,'/activate/wtkybb799cp53p6b9oesifz2rsibybpf/a8emrq2zjdw47x01a6asdqjbqj67puhs','91nof81rzl76kcrv7w2dxesamh0epzmc','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(42,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "8674906347", "donated_to_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, yearly", "is_at_once": false, "url": "http://portal.test/payments/zrx1ty93jenw177r1lawkpqbh35f2ytq"}',4,NULL,'4rd3ych7s6efhjb4zsbxijwc2gnn5sm1','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(43,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "8674906347", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/zrx1ty93jenw177r1lawkpqbh35f2ytq", "amount": 10000, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [24], "terms": null, "article_url": null}',23,NULL,'y0yd405iwekxbrvujn4esge5m74zlrol','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(44,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "5676265331", "donated_to_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/829iteiy345q1s50e66qlz0pqwegdywf"}',5,NULL,'2zdhblv4h58tgrn7es1ovk1koxq6rqs8','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(45,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "5676265331", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/829iteiy345q1s50e66qlz0pqwegdywf", "amount": 990, "start_at": null, "end_at": null, "seats": 0, "invoice_ids": [25], "terms": null, "article_url": null}',24,NULL,'dhqopugzwbntysgzmq77mb8hygacumn7','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(46,'welcome_email_gift_coupon',1,'jana@misspelt.example.com',47,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Jana", "message": "Get well soon.", "subscription": "Web, monthly", "start_at": "2027-03-09T09:23:00+01:00", "end_at": "2027-04-09T09:23:00+02:00"}',5,'/link/r6z4mjvo35zrb7rzs0dkquxcoj1avfb9','6szzqf9rn59owtsrf8yk3c1smnsb79bj','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(47,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "jana@misspelt.example.com", "subscription": "Web, monthly"}',NULL,NULL,'026aqvqz2qt67dpb9vbwod6azoy00aoi','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(48,'renewal_charge_declined',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "4597944444", "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/fdwk99hwa80kvhwzocvqkr58jr095pe0", "amount": 10000, "card": "Visa \u2022\u2022\u2022\u2022 0341", "needs_cardholder": false, "retry_at": "2027-03-11T10:00:00+01:00"}',26,NULL,'qz4hb7bv8gwovv28nk1kk6w0eov8zc5y','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "mails" VALUES(49,'payment_refunded',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "5676265331", "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/829iteiy345q1s50e66qlz0pqwegdywf", "amount": 100, "was_delivered": false, "is_settlement": false, "is_chargeback": false, "invoice_ids": [26]}',24,NULL,'obcks3nm1946w0prx34r3q4cyr0mka0w','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL,NULL,0);
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	day DATE NOT NULL, 
	is_day_estimated BOOLEAN DEFAULT 0 NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	reference VARCHAR(255), 
	recorded_at DATETIME NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	reverses_id INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT ck_movements_amount CHECK (amount <> 0), 
	CONSTRAINT fk_movements_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_movements_reverses_id FOREIGN KEY(reverses_id) REFERENCES movements (id), 
	CONSTRAINT uq_movements_reverses_id UNIQUE (reverses_id), 
	CONSTRAINT fk_movements_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_movements_movementkind CHECK (kind IN ('receipt', 'refund', 'chargeback')), 
	CONSTRAINT ck_movements_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "movements" VALUES(1,1,'receipt',990,'2025-07-18',0,'bank_transfer',NULL,'2025-07-18 09:00:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(2,2,'receipt',15000,'2025-09-16',0,'demo_card','good','2025-09-16 06:00:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(3,3,'receipt',10000,'2026-03-11',0,'demo_card','failing','2026-03-11 04:32:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(4,4,'receipt',990,'2026-03-25',0,'demo_card','other','2026-03-25 08:10:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(5,5,'receipt',18000,'2026-04-04',0,'bank_transfer',NULL,'2026-04-04 04:20:00.000000','customer',9,NULL);
INSERT INTO "movements" VALUES(6,6,'receipt',15000,'2026-09-15',0,'demo_card','good','2026-09-15 05:28:00.000000','system',NULL,NULL);
INSERT INTO "movements" VALUES(7,7,'receipt',39024,'2026-10-01',0,'bank_transfer',NULL,'2026-10-01 05:20:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(8,7,'refund',-4878,'2026-10-21',0,'bank_transfer',NULL,'2026-10-21 07:40:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(9,8,'receipt',10000,'2026-11-10',0,'bank_transfer',NULL,'2026-11-10 05:00:00.000000','customer',11,NULL);
INSERT INTO "movements" VALUES(10,9,'receipt',10000,'2026-11-10',0,'bank_transfer',NULL,'2026-11-10 05:00:00.000000','customer',12,NULL);
INSERT INTO "movements" VALUES(11,9,'refund',-10000,'2026-11-15',0,'bank_transfer',NULL,'2026-11-15 08:05:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(12,10,'receipt',215500,'2026-12-10',0,'bank_transfer',NULL,'2026-12-10 08:30:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(13,11,'receipt',990,'2026-12-25',0,'bank_transfer',NULL,'2026-12-25 07:45:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(14,12,'receipt',19000,'2027-01-19',0,'bank_transfer',NULL,'2027-01-19 08:10:00.000000','customer',25,NULL);
INSERT INTO "movements" VALUES(15,13,'receipt',22000,'2027-01-24',0,'bank_transfer',NULL,'2027-01-24 06:15:00.000000','customer',28,NULL);
INSERT INTO "movements" VALUES(16,14,'receipt',5466,'2027-02-08',0,'bank_transfer',NULL,'2027-02-08 05:30:00.000000','customer',11,NULL);
INSERT INTO "movements" VALUES(17,16,'receipt',14500,'2027-03-01',0,'bank_transfer','DEMO-1','2027-03-01 08:27:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(18,17,'receipt',10000,'2027-03-01',0,'bank_transfer',NULL,'2027-03-01 08:27:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(19,18,'receipt',13000,'2027-03-02',0,'bank_transfer',NULL,'2027-03-02 04:04:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(20,17,'receipt',10000,'2027-03-03',0,'bank_transfer','DEMO-2','2027-03-03 04:41:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(21,15,'receipt',819,'2027-03-04',0,'bank_transfer',NULL,'2027-03-04 05:18:00.000000','staff',5,NULL);
INSERT INTO "movements" VALUES(22,19,'receipt',8442,'2027-03-05',0,'bank_transfer',NULL,'2027-03-05 05:55:00.000000','customer',2,NULL);
INSERT INTO "movements" VALUES(23,20,'receipt',990,'2027-03-06',0,'bank_transfer',NULL,'2027-03-06 06:32:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(24,21,'receipt',18000,'2027-03-06',0,'bank_transfer',NULL,'2027-03-06 06:32:00.000000','customer',9,NULL);
INSERT INTO "movements" VALUES(25,22,'receipt',19000,'2027-03-07',0,'bank_transfer',NULL,'2027-03-07 07:09:00.000000','customer',46,NULL);
INSERT INTO "movements" VALUES(26,23,'receipt',10000,'2027-03-09',0,'bank_transfer',NULL,'2027-03-09 08:23:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(27,24,'receipt',990,'2027-03-09',0,'bank_transfer',NULL,'2027-03-09 08:23:00.000000','customer',1,NULL);
INSERT INTO "movements" VALUES(28,24,'refund',-100,'2027-03-10',0,'bank_transfer',NULL,'2027-03-10 09:00:00.000000','staff',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(15,2);
INSERT INTO "order_terms" VALUES(19,5);
CREATE TABLE "orders" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	quoted_money BIGINT, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	by_account BOOLEAN DEFAULT 0 NOT NULL, 
	plan_choice VARCHAR(40), 
	leaving JSON DEFAULT '[]' NOT NULL, 
	replaces_id INTEGER, 
	renewed_before_id INTEGER, 
	quoted_at DATETIME, 
	discount_id INTEGER, 
	discount JSON, 
	accepted_terms JSON, article_url VARCHAR(500), is_imported BOOLEAN DEFAULT 0 NOT NULL, postal JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_replaces_id FOREIGN KEY(replaces_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_renewed_before_id FOREIGN KEY(renewed_before_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_discount_id FOREIGN KEY(discount_id) REFERENCES discounts (id)
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,1,'1 month',NULL,1,NULL,'[]',NULL,NULL,'2025-07-18 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(3,3,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,5,2,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2026-03-11 04:32:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(4,4,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,6,1,'1 month',NULL,1,NULL,'[]',NULL,NULL,'2026-03-25 08:10:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(5,5,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,7,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(6,6,'delivered',0,1,NULL,NULL,'extend_covered_access',1,'[]',NULL,NULL,NULL,9,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,'repeat','[]',NULL,NULL,'2026-09-15 05:28:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(7,7,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,12,7,'1 year','{"counts": {"3": 8}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(8,8,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,13,2,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2026-11-10 05:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(9,9,'taken_back',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,14,2,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2026-11-10 05:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(10,10,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,15,8,'1 year','{"counts": {"3": 28, "4": 5}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(11,11,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL,1,NULL,'[]',NULL,NULL,'2026-12-25 07:45:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(12,12,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,29,10,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2027-01-19 08:10:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(13,13,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,32,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2027-01-24 06:15:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(14,14,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',13,'2027-11-10 05:00:00.000000',10000,37,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,NULL,'[]',NULL,NULL,'2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(15,15,'undeliverable',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-04-04 04:20:00.000000',NULL,NULL,7,'1 year','{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2027-02-13 08:35:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(16,16,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2027-03-01 08:27:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(17,17,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,45,2,'1 year',NULL,0,NULL,'[]',NULL,NULL,'2027-03-01 08:27:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(18,18,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,NULL,'[]',NULL,NULL,'2027-03-02 04:04:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(19,19,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-12-10 08:30:00.000000',NULL,NULL,8,'1 year','{"counts": {"3": 2}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(20,20,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL,1,NULL,'[]',NULL,NULL,'2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(21,21,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,48,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,NULL,'[]',NULL,NULL,'2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(22,22,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,50,10,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(23,23,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL,1,NULL,'[]',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(24,24,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL,1,NULL,'[]',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(25,25,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,7,'1 year','{"counts": {"3": 12}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',0,NULL,'[]',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL,NULL,NULL,0,NULL);
INSERT INTO "orders" VALUES(26,26,'waiting',0,1,NULL,NULL,'extend_covered_access',NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL,1,'repeat','[]',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL,NULL,NULL,0,NULL);
CREATE TABLE "payment_items" (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	is_vat_given BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type IN ('credit', 'discount'))
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',7,'Team',3,6000,2300,0);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',7,'Team',8,4878,0,0);
INSERT INTO "payment_items" VALUES(8,8,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(9,9,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(10,10,'subscription_type',3,'Web',28,5500,500,1);
INSERT INTO "payment_items" VALUES(11,10,'subscription_type',4,'Club',5,12300,2300,0);
INSERT INTO "payment_items" VALUES(12,11,'gift',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(13,12,'subscription_type',10,'Web and paper',1,19000,500,0);
INSERT INTO "payment_items" VALUES(14,13,'subscription_type',9,'Patron',1,22000,2300,0);
INSERT INTO "payment_items" VALUES(15,14,'subscription_type',6,'Duo',1,13000,2300,0);
INSERT INTO "payment_items" VALUES(16,14,'credit',2,'Unused time: Web, yearly',1,-7534,2300,0);
INSERT INTO "payment_items" VALUES(17,15,'subscription_type',7,'Team, until 4 April 2027',1,819,2300,0);
INSERT INTO "payment_items" VALUES(18,16,'subscription_type',5,'Family',1,15000,2300,0);
INSERT INTO "payment_items" VALUES(19,17,'subscription_type',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(20,18,'gift',6,'Duo',1,13000,2300,0);
INSERT INTO "payment_items" VALUES(21,19,'subscription_type',3,'Web, until 10 December 2027',2,4221,500,1);
INSERT INTO "payment_items" VALUES(22,20,'gift',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(23,21,'subscription_type',7,'Team',3,6000,2300,0);
INSERT INTO "payment_items" VALUES(24,22,'subscription_type',10,'Web and paper',1,19000,500,0);
INSERT INTO "payment_items" VALUES(25,23,'gift',2,'Web, yearly',1,10000,2300,0);
INSERT INTO "payment_items" VALUES(26,24,'gift',1,'Web, monthly',1,990,2300,0);
INSERT INTO "payment_items" VALUES(27,25,'subscription_type',7,'Team',12,5400,2300,0);
INSERT INTO "payment_items" VALUES(28,26,'subscription_type',2,'Web, yearly',1,10000,2300,0);
CREATE TABLE "payments" (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	awaits_proof BOOLEAN DEFAULT 0 NOT NULL, 
	received_amount BIGINT DEFAULT '0' NOT NULL, 
	credited_amount BIGINT DEFAULT '0' NOT NULL, 
	buyer_reference VARCHAR(100), 
	search_text TEXT, 
	reverse_charge BOOLEAN DEFAULT 0 NOT NULL, 
	zero_vat_reason VARCHAR(500), 
	tax_country VARCHAR(2), due_on DATE, is_reminded BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded')), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT ck_payments_amount CHECK (credited_amount BETWEEN 0 AND amount), 
	CONSTRAINT ck_payments_refunded CHECK (refunded_amount BETWEEN 0 AND received_amount)
);
INSERT INTO "payments" VALUES(1,'5468170316','0fhzm3gfx7t5gle4ztzkp4i7h06zzwws',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(2,'3858108911','u4nsz3cwsktgeld2pivmse4u6ev8tadi',NULL,1,'hana@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(3,'2576504730','mik1h052vq3mbb87i0cxjcx1s72mmf4t',NULL,2,'office@lumen.example.com','demo_card','paid',10000,0,'EUR','{}',NULL,NULL,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(4,'1586342706','yq3l6nfr91dqqp4jics48vrn95msnk4z',NULL,4,'pavel.hora@example.com','demo_card','paid',990,0,'EUR','{}',NULL,NULL,'2026-03-25 08:10:00.000000','2026-03-25 08:10:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(5,'6861978368','sl0oz0x02386xqhllxthqeedk3huy4zt',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,0,18000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(6,'4257074020','1ogixd3p8egobpmkk3c233lk6gtchhhs',NULL,1,'hana@example.com','demo_card','paid',15000,0,'EUR','{}',NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,0,15000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(7,'6138351888','y3hvt5ymn1g2xq6mrgyuvad0vj37e777',NULL,10,'greta.lang@example.com','bank_transfer','paid',39024,4878,'EUR','{}','{"company": "Beispiel GmbH", "address": null, "city": "Linz", "postal_code": null, "country": "AT", "company_id": null, "tax_id": null, "vat_id": "ATU13585627"}',NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,0,39024,4878,NULL,'beispiel gmbh atu13585627',1,NULL,'AT',NULL,0);
INSERT INTO "payments" VALUES(8,'4314538063','f9iec9qtl7ujt5gf76w6o4wrmizjs5cc',NULL,11,'amara.diallo@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(9,'7730119576','lls9c87jl2gg0kwzjvdoun4ju72f4q4d',NULL,12,'12@erased.invalid','bank_transfer','refunded',10000,10000,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,0,10000,10000,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(10,'5864138827','e9if4nqm67ofeumq0ku4o2yh6mel597e',NULL,2,'office@lumen.example.com','bank_transfer','paid',215500,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "city": "Bratislava", "postal_code": "811 01", "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,0,215500,0,'PO-2041','lumen studio s.r.o. po-2041',0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(11,'2903849756','lxcz4jj84uf9wgw92jvkyxauaw9s5v9k',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(12,'5881949858','8icj0yddbt1aqj8ubnwpojr1qywfnyd4',NULL,25,'milan.dub@example.com','bank_transfer','paid',19000,0,'EUR','{}',NULL,NULL,'2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,0,19000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(13,'7836405295','nt7d0zvwbdmg3nt6y4ycf5nt1wet7n61',NULL,28,'lubica.stastna@example.com','bank_transfer','paid',22000,0,'EUR','{}',NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,0,22000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(14,'7730946371','ucvmb9guu6wt2xem8vitreg58syf6h3h',NULL,11,'amara.diallo@example.com','bank_transfer','paid',5466,0,'EUR','{}',NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,0,5466,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(15,'3830909378','se61ue60i24obwdyr708b0we4noqhahf',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',819,0,'EUR','{}',NULL,NULL,'2027-02-13 08:35:00.000000','2027-03-04 05:18:00.000000','undelivered',0,819,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(16,'8425080982','4fvn2efd3b5vf1o2muggq3s4yqmlwpse',NULL,42,'boris.kral@example.com','bank_transfer','pending',15000,0,'EUR','{}',NULL,NULL,'2027-03-01 08:27:00.000000',NULL,NULL,0,14500,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(17,'8839362738','twtb64af32l6zqphbhvj48avzofdi3x8',NULL,43,'lea.roth@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-01 08:27:00.000000','2027-03-01 08:27:00.000000','owed_back',0,20000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(18,'8553085507','n8f6u016ogghip1sodomfinxi7resk2c',NULL,1,'hana@example.com','bank_transfer','paid',13000,0,'EUR','{}',NULL,NULL,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,0,13000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(19,'4495600350','w015qsg37m7iz9qf2plrmjwr638op33e',NULL,2,'office@lumen.example.com','bank_transfer','paid',8442,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "city": "Bratislava", "postal_code": "811 01", "country": "SK", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,0,8442,0,NULL,'lumen studio s.r.o.',0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(20,'7000619838','ewtybgpa1ga5fa75iaowehwif7shs6o0',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,0,990,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(21,'2028973996','d6fzybx0eyqj8akkf8s7rydcllsfui3z',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,0,18000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(22,'7210743039','37xkjcg8co17hqmdvg12ja26g5pdndgu',NULL,46,'zuzana.lipova@example.com','bank_transfer','paid',19000,0,'EUR','{}',NULL,NULL,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,0,19000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(23,'8674906347','zrx1ty93jenw177r1lawkpqbh35f2ytq',NULL,1,'hana@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,0,10000,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(24,'5676265331','829iteiy345q1s50e66qlz0pqwegdywf',NULL,1,'hana@example.com','bank_transfer','paid',990,100,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,0,990,100,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(25,'4660119487','klujy77cfvpfrvoah2gid57x36ykodtg',NULL,48,'viktor.halas@example.com','bank_transfer','pending',64800,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL,0,0,0,NULL,NULL,0,NULL,NULL,NULL,0);
INSERT INTO "payments" VALUES(26,'4597944444','fdwk99hwa80kvhwzocvqkr58jr095pe0',NULL,2,'office@lumen.example.com','demo_card','pending',10000,0,'EUR','{}',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL,0,0,0,NULL,NULL,0,NULL,NULL,NULL,0);
CREATE TABLE postal_addresses (
	user_id INTEGER NOT NULL, 
	postal JSON NOT NULL, 
	CONSTRAINT pk_postal_addresses PRIMARY KEY (user_id), 
	CONSTRAINT fk_postal_addresses_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "postal_addresses" VALUES(25,'{"name": "Milan Dub", "street": "3 Example Street", "postal_code": "811 01", "city": "Bratislava", "country": "SK", "phone": null}');
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'mail','2027-03-10 09:00:00.000000',NULL);
CREATE TABLE refund_requests (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_before BIGINT NOT NULL, 
	is_done BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_refund_requests PRIMARY KEY (id), 
	CONSTRAINT uq_refund_requests_key UNIQUE ("key"), 
	CONSTRAINT fk_refund_requests_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id)
);
INSERT INTO "refund_requests" VALUES(1,24,'87b04e58961f9a99d853d4046a0b5b793e7c3e4bbd21f5aca8fb17c20cdb1d8b',100,0,1,'2027-03-10 09:00:00.000000');
CREATE TABLE sales (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	country VARCHAR(2), 
	vat INTEGER NOT NULL, 
	net BIGINT NOT NULL, 
	gross BIGINT NOT NULL, 
	CONSTRAINT pk_sales PRIMARY KEY (id), 
	CONSTRAINT fk_sales_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id)
);
INSERT INTO "sales" VALUES(1,1,'2025-07-18',NULL,2300,805,990);
INSERT INTO "sales" VALUES(2,2,'2025-09-16',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(3,3,'2026-03-11',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(4,4,'2026-03-25',NULL,2300,805,990);
INSERT INTO "sales" VALUES(5,5,'2026-04-04',NULL,2300,14634,18000);
INSERT INTO "sales" VALUES(6,6,'2026-09-15',NULL,2300,12195,15000);
INSERT INTO "sales" VALUES(7,7,'2026-10-01','AT',0,39024,39024);
INSERT INTO "sales" VALUES(8,7,'2026-10-21','AT',0,-4878,-4878);
INSERT INTO "sales" VALUES(9,8,'2026-11-10',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(10,9,'2026-11-10',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(11,9,'2026-11-15',NULL,2300,-8130,-10000);
INSERT INTO "sales" VALUES(12,10,'2026-12-10',NULL,500,146667,154000);
INSERT INTO "sales" VALUES(13,10,'2026-12-10',NULL,2300,50000,61500);
INSERT INTO "sales" VALUES(14,11,'2026-12-25',NULL,2300,805,990);
INSERT INTO "sales" VALUES(15,12,'2027-01-19',NULL,500,18095,19000);
INSERT INTO "sales" VALUES(16,13,'2027-01-24',NULL,2300,17886,22000);
INSERT INTO "sales" VALUES(17,14,'2027-02-08',NULL,2300,4444,5466);
INSERT INTO "sales" VALUES(18,17,'2027-03-01',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(19,18,'2027-03-02',NULL,2300,10569,13000);
INSERT INTO "sales" VALUES(20,15,'2027-03-04',NULL,2300,666,819);
INSERT INTO "sales" VALUES(21,19,'2027-03-05',NULL,500,8040,8442);
INSERT INTO "sales" VALUES(22,20,'2027-03-06',NULL,2300,805,990);
INSERT INTO "sales" VALUES(23,21,'2027-03-06',NULL,2300,14634,18000);
INSERT INTO "sales" VALUES(24,22,'2027-03-07',NULL,500,18095,19000);
INSERT INTO "sales" VALUES(25,23,'2027-03-09',NULL,2300,8130,10000);
INSERT INTO "sales" VALUES(26,24,'2027-03-09',NULL,2300,805,990);
INSERT INTO "sales" VALUES(27,24,'2027-03-10',NULL,2300,-81,-100);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('hana',1);
INSERT INTO "search_words" VALUES('hana@example.com',1);
INSERT INTO "search_words" VALUES('novakova',1);
INSERT INTO "search_words" VALUES('lindner',2);
INSERT INTO "search_words" VALUES('lumen.example.com',2);
INSERT INTO "search_words" VALUES('marek',2);
INSERT INTO "search_words" VALUES('office@lumen.example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('novak',3);
INSERT INTO "search_words" VALUES('tomas',3);
INSERT INTO "search_words" VALUES('tomas@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('hora',4);
INSERT INTO "search_words" VALUES('pavel',4);
INSERT INTO "search_words" VALUES('pavel.hora@example.com',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('sara',5);
INSERT INTO "search_words" VALUES('staff@example.com',5);
INSERT INTO "search_words" VALUES('weiss',5);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('filip',6);
INSERT INTO "search_words" VALUES('support@example.com',6);
INSERT INTO "search_words" VALUES('vega',6);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('novak',7);
INSERT INTO "search_words" VALUES('peter',7);
INSERT INTO "search_words" VALUES('peter.novak@example.com',7);
INSERT INTO "search_words" VALUES('eliska',8);
INSERT INTO "search_words" VALUES('eliska.novakova@example.com',8);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('novakova',8);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('ingrid',9);
INSERT INTO "search_words" VALUES('ingrid.sand@example.com',9);
INSERT INTO "search_words" VALUES('sand',9);
INSERT INTO "search_words" VALUES('example.com',10);
INSERT INTO "search_words" VALUES('greta',10);
INSERT INTO "search_words" VALUES('greta.lang@example.com',10);
INSERT INTO "search_words" VALUES('lang',10);
INSERT INTO "search_words" VALUES('amara',11);
INSERT INTO "search_words" VALUES('amara.diallo@example.com',11);
INSERT INTO "search_words" VALUES('diallo',11);
INSERT INTO "search_words" VALUES('example.com',11);
INSERT INTO "search_words" VALUES('luca',13);
INSERT INTO "search_words" VALUES('luca.marin@lumen.example.com',13);
INSERT INTO "search_words" VALUES('lumen.example.com',13);
INSERT INTO "search_words" VALUES('marin',13);
INSERT INTO "search_words" VALUES('alex',14);
INSERT INTO "search_words" VALUES('alex.berg@lumen.example.com',14);
INSERT INTO "search_words" VALUES('berg',14);
INSERT INTO "search_words" VALUES('lumen.example.com',14);
INSERT INTO "search_words" VALUES('alex',15);
INSERT INTO "search_words" VALUES('alex.costa@lumen.example.com',15);
INSERT INTO "search_words" VALUES('costa',15);
INSERT INTO "search_words" VALUES('lumen.example.com',15);
INSERT INTO "search_words" VALUES('alex',16);
INSERT INTO "search_words" VALUES('alex.fiala@lumen.example.com',16);
INSERT INTO "search_words" VALUES('fiala',16);
INSERT INTO "search_words" VALUES('lumen.example.com',16);
INSERT INTO "search_words" VALUES('alex',17);
INSERT INTO "search_words" VALUES('alex.okafor@lumen.example.com',17);
INSERT INTO "search_words" VALUES('lumen.example.com',17);
INSERT INTO "search_words" VALUES('okafor',17);
INSERT INTO "search_words" VALUES('berg',18);
INSERT INTO "search_words" VALUES('dominika',18);
INSERT INTO "search_words" VALUES('dominika.berg@lumen.example.com',18);
INSERT INTO "search_words" VALUES('lumen.example.com',18);
INSERT INTO "search_words" VALUES('costa',19);
INSERT INTO "search_words" VALUES('dominika',19);
INSERT INTO "search_words" VALUES('dominika.costa@lumen.example.com',19);
INSERT INTO "search_words" VALUES('lumen.example.com',19);
INSERT INTO "search_words" VALUES('dominika',20);
INSERT INTO "search_words" VALUES('dominika.fiala@lumen.example.com',20);
INSERT INTO "search_words" VALUES('fiala',20);
INSERT INTO "search_words" VALUES('lumen.example.com',20);
INSERT INTO "search_words" VALUES('dominika',21);
INSERT INTO "search_words" VALUES('dominika.okafor@lumen.example.com',21);
INSERT INTO "search_words" VALUES('lumen.example.com',21);
INSERT INTO "search_words" VALUES('okafor',21);
INSERT INTO "search_words" VALUES('berg',22);
INSERT INTO "search_words" VALUES('jonas',22);
INSERT INTO "search_words" VALUES('jonas.berg@lumen.example.com',22);
INSERT INTO "search_words" VALUES('lumen.example.com',22);
INSERT INTO "search_words" VALUES('costa',23);
INSERT INTO "search_words" VALUES('jonas',23);
INSERT INTO "search_words" VALUES('jonas.costa@lumen.example.com',23);
INSERT INTO "search_words" VALUES('lumen.example.com',23);
INSERT INTO "search_words" VALUES('fiala',24);
INSERT INTO "search_words" VALUES('jonas',24);
INSERT INTO "search_words" VALUES('jonas.fiala@lumen.example.com',24);
INSERT INTO "search_words" VALUES('lumen.example.com',24);
INSERT INTO "search_words" VALUES('dub',25);
INSERT INTO "search_words" VALUES('example.com',25);
INSERT INTO "search_words" VALUES('milan',25);
INSERT INTO "search_words" VALUES('milan.dub@example.com',25);
INSERT INTO "search_words" VALUES('jonas',26);
INSERT INTO "search_words" VALUES('jonas.okafor@lumen.example.com',26);
INSERT INTO "search_words" VALUES('lumen.example.com',26);
INSERT INTO "search_words" VALUES('okafor',26);
INSERT INTO "search_words" VALUES('berg',27);
INSERT INTO "search_words" VALUES('lumen.example.com',27);
INSERT INTO "search_words" VALUES('mira',27);
INSERT INTO "search_words" VALUES('mira.berg@lumen.example.com',27);
INSERT INTO "search_words" VALUES('example.com',28);
INSERT INTO "search_words" VALUES('lubica',28);
INSERT INTO "search_words" VALUES('lubica.stastna@example.com',28);
INSERT INTO "search_words" VALUES('stastna',28);
INSERT INTO "search_words" VALUES('costa',29);
INSERT INTO "search_words" VALUES('lumen.example.com',29);
INSERT INTO "search_words" VALUES('mira',29);
INSERT INTO "search_words" VALUES('mira.costa@lumen.example.com',29);
INSERT INTO "search_words" VALUES('fiala',30);
INSERT INTO "search_words" VALUES('lumen.example.com',30);
INSERT INTO "search_words" VALUES('mira',30);
INSERT INTO "search_words" VALUES('mira.fiala@lumen.example.com',30);
INSERT INTO "search_words" VALUES('lumen.example.com',31);
INSERT INTO "search_words" VALUES('mira',31);
INSERT INTO "search_words" VALUES('mira.okafor@lumen.example.com',31);
INSERT INTO "search_words" VALUES('okafor',31);
INSERT INTO "search_words" VALUES('berg',32);
INSERT INTO "search_words" VALUES('lumen.example.com',32);
INSERT INTO "search_words" VALUES('noor',32);
INSERT INTO "search_words" VALUES('noor.berg@lumen.example.com',32);
INSERT INTO "search_words" VALUES('costa',33);
INSERT INTO "search_words" VALUES('lumen.example.com',33);
INSERT INTO "search_words" VALUES('noor',33);
INSERT INTO "search_words" VALUES('noor.costa@lumen.example.com',33);
INSERT INTO "search_words" VALUES('fiala',34);
INSERT INTO "search_words" VALUES('lumen.example.com',34);
INSERT INTO "search_words" VALUES('noor',34);
INSERT INTO "search_words" VALUES('noor.fiala@lumen.example.com',34);
INSERT INTO "search_words" VALUES('lumen.example.com',35);
INSERT INTO "search_words" VALUES('noor',35);
INSERT INTO "search_words" VALUES('noor.okafor@lumen.example.com',35);
INSERT INTO "search_words" VALUES('okafor',35);
INSERT INTO "search_words" VALUES('example.com',36);
INSERT INTO "search_words" VALUES('rudo@example.com',36);
INSERT INTO "search_words" VALUES('holm',37);
INSERT INTO "search_words" VALUES('holm.example.com',37);
INSERT INTO "search_words" VALUES('nina',37);
INSERT INTO "search_words" VALUES('nina@holm.example.com',37);
INSERT INTO "search_words" VALUES('berg',38);
INSERT INTO "search_words" VALUES('lumen.example.com',38);
INSERT INTO "search_words" VALUES('simon',38);
INSERT INTO "search_words" VALUES('simon.berg@lumen.example.com',38);
INSERT INTO "search_words" VALUES('costa',39);
INSERT INTO "search_words" VALUES('lumen.example.com',39);
INSERT INTO "search_words" VALUES('simon',39);
INSERT INTO "search_words" VALUES('simon.costa@lumen.example.com',39);
INSERT INTO "search_words" VALUES('example.com',40);
INSERT INTO "search_words" VALUES('gross',40);
INSERT INTO "search_words" VALUES('jurgen',40);
INSERT INTO "search_words" VALUES('jurgen.gross@example.com',40);
INSERT INTO "search_words" VALUES('fiala',41);
INSERT INTO "search_words" VALUES('lumen.example.com',41);
INSERT INTO "search_words" VALUES('simon',41);
INSERT INTO "search_words" VALUES('simon.fiala@lumen.example.com',41);
INSERT INTO "search_words" VALUES('boris',42);
INSERT INTO "search_words" VALUES('boris.kral@example.com',42);
INSERT INTO "search_words" VALUES('example.com',42);
INSERT INTO "search_words" VALUES('kral',42);
INSERT INTO "search_words" VALUES('example.com',43);
INSERT INTO "search_words" VALUES('lea',43);
INSERT INTO "search_words" VALUES('lea.roth@example.com',43);
INSERT INTO "search_words" VALUES('roth',43);
INSERT INTO "search_words" VALUES('lumen.example.com',44);
INSERT INTO "search_words" VALUES('okafor',44);
INSERT INTO "search_words" VALUES('simon',44);
INSERT INTO "search_words" VALUES('simon.okafor@lumen.example.com',44);
INSERT INTO "search_words" VALUES('example.com',45);
INSERT INTO "search_words" VALUES('link.seller@example.com',45);
INSERT INTO "search_words" VALUES('seller',45);
INSERT INTO "search_words" VALUES('example.com',46);
INSERT INTO "search_words" VALUES('lipova',46);
INSERT INTO "search_words" VALUES('zuzana',46);
INSERT INTO "search_words" VALUES('zuzana.lipova@example.com',46);
INSERT INTO "search_words" VALUES('jana@misspelt.example.com',47);
INSERT INTO "search_words" VALUES('misspelt.example.com',47);
INSERT INTO "search_words" VALUES('example.com',48);
INSERT INTO "search_words" VALUES('halas',48);
INSERT INTO "search_words" VALUES('viktor',48);
INSERT INTO "search_words" VALUES('viktor.halas@example.com',48);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, awaits_proof BOOLEAN DEFAULT 0 NOT NULL, was_swap BOOLEAN DEFAULT 0 NOT NULL, has_bounced BOOLEAN DEFAULT 0 NOT NULL, was_undone BOOLEAN DEFAULT 0 NOT NULL, shared_at DATETIME, has_own_dates BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'0l69yg31jmz9wi8u95frgfbxh7iehbhp','accepted',7,3,NULL,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(2,1,3,0,'yqzqtke78asqyqxq3j1ovv5blzqzuf42','accepted',8,4,NULL,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(3,1,3,0,'y39hac9lk3uwfds1pryxp7vttv2jjgfe','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(4,1,3,0,'cp45bv8mhm1skme6po48fychy9r910o5','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(5,2,3,0,'c6xasoqv5brmfmeakieu7xjlp8pic5cn','accepted',4,8,NULL,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(6,2,3,0,'0e02e2ne5kbcfz8ap73msnkghyx0tdtm','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(7,2,3,0,'ncujevfwmczileq6fr8aovrvz1k2xelq','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(8,3,3,0,'q8yeyc2m4vwc7628pydril57ag8g2jyg','accepted',7,10,1,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2025-09-17 06:37:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(9,3,3,0,'dvsicgpuy2jq8wlimjrlfzh7bwlw4gr4','accepted',8,11,2,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2026-02-03 07:20:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(10,3,3,0,'lus73pq7hwcdaswz9a737lmw0ddrryqx','created',NULL,NULL,3,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,'For Grandpa','2026-09-15 05:28:00.000000','2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(11,3,3,0,'nrv4npg2mz0pj2nw5j7mojcrtyig2mlv','created',NULL,NULL,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(12,4,3,0,'vu6lywwbnf0r8zbrt1juz87q9jpi2yyk','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(13,4,3,0,'uw0cdwyxbllufjor003cm98fubzrf8ib','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(14,4,3,0,'gydvuxk6xrfk9cadto3iw41755bpm6bc','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(15,4,3,0,'lgq0hbcjhnjuw8cqylkiwv5k46b9c4nk','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(16,4,3,0,'6g0f44qqwsvlb7fu69c4hkwkk64n6bwx','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(17,4,3,0,'2xbhrkosvgh0ghkiksttfj5o6fg1csq8','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(18,4,3,0,'gooujiga5wztikjp5jk7sts1ialvwj8h','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(19,4,3,0,'h3bn6pikd0lbnlq5lq692qy1noehb9if','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-10-01 05:20:00.000000','2026-10-01 05:20:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(20,5,3,0,'vn92qtwzr6rmbjuyp1h6szb6r9wz8h5v','canceled',13,16,NULL,'2026-12-11 04:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000','2027-03-05 05:55:00.000000',NULL,0,1,0,0,NULL,0);
INSERT INTO "seats" VALUES(21,5,3,0,'z5n8inon44ccfjl7fsypfw2go77w7w3x','accepted',15,18,NULL,'2026-12-15 06:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(22,5,3,0,'s6evkwr6voqri8az5y1zpocvcr9ww7hh','accepted',16,19,NULL,'2026-12-19 04:03:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(23,5,3,0,'h4ylu73qr1vitobsqqupe6pds4ipa2jy','accepted',17,20,NULL,'2026-12-22 05:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(24,5,3,0,'8mtudupbs20jz2cbg15pt90b6v0xhjmj','accepted',18,22,NULL,'2026-12-26 08:22:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(25,5,3,0,'m03n4i2n0x2cahfddxy8uamqc6i58xn9','accepted',19,23,NULL,'2026-12-29 05:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(26,5,3,0,'oeien2c52ejawyihuyxfm4f7ygqz0hev','accepted',20,24,NULL,'2027-01-02 07:41:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(27,5,3,0,'esxxi5kxcyjnb18k2b7nbpmop14uvbuy','accepted',21,25,NULL,'2027-01-05 04:32:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(28,5,3,0,'p7axmk3y7jbav9noc2x81i7xt9f16fvv','accepted',23,27,NULL,'2027-01-12 08:51:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(29,5,3,0,'1m50imbw9xj5kh9j88dr7vy1n0zb54rl','accepted',24,28,NULL,'2027-01-16 06:19:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(30,5,3,0,'8xj6nirl0jccy5jopxq9cyw3whz0rivi','accepted',26,30,NULL,'2027-01-19 08:10:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(31,5,3,0,'8nax1vwwrombz3hva9o1pspbizlrahca','accepted',27,31,NULL,'2027-01-23 05:38:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(32,5,3,0,'ul4ws68eazkv84nx0ac74bgn7r1w68us','accepted',29,33,NULL,'2027-01-26 07:29:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(33,5,3,0,'h9fijkmyerdzc1u06qwp810pf5h144mj','accepted',30,34,NULL,'2027-01-30 04:57:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(34,5,3,0,'0mdqplxlod9c1gp6bosolpu673s3e0rg','accepted',31,35,NULL,'2027-02-02 06:48:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(35,5,3,0,'wj2rxihogq000gbfd4o2wpbbpvdetezf','accepted',33,38,NULL,'2027-02-09 06:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(36,5,3,0,'2l0jhjbzrlhhoahu95taodtecyt5h4nj','accepted',34,39,NULL,'2027-02-13 08:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(37,5,3,0,'ds1pljgc6rgn4hccfy8q5p8imazsb4b7','accepted',35,40,NULL,'2027-02-16 05:26:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(38,5,3,0,'ey3dqj5p4mym10tcgnykbhbliemi2u21','accepted',38,41,NULL,'2027-02-20 07:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(39,5,3,0,'uedmo7sqfogufzxf61gvy8q970mgo88c','accepted',39,42,NULL,'2027-02-23 04:45:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(40,5,3,0,'88ijz53b2lxzb7duooi32m8d0xfd12q5','accepted',41,44,NULL,'2027-02-27 07:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(41,5,3,0,'gpu2gd8kbp85y6kd5k4urzxt6548nzik','accepted',44,47,NULL,'2027-03-02 04:04:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(42,5,3,0,'5f4fxabwqt5wv6r8eeeph3hhv4lv9wwj','created',NULL,NULL,NULL,NULL,0,'omar.aziz@misspelt.example.com','Omar Aziz','omar.aziz@misspelt.example.com omar aziz',NULL,'2027-03-05 05:55:00.000000',0,'2027-03-12 05:55:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(43,5,3,0,'epqejwpvufz7dby7iz1lim39rqg4hh06','created',NULL,NULL,NULL,NULL,0,'iris.moreau@lumen.example.com','Iris Moreau','iris.moreau@lumen.example.com iris moreau','Welcome to the team!','2027-03-07 07:09:00.000000',0,'2027-03-14 07:09:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(44,5,3,0,'ibbnaubpykkr8nqi0f66m9x4j10y17fv','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(45,5,3,0,'pk6qoso4l25jik3rmc6pz4w920v9maqa','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(46,5,3,0,'kj3v41kcxh1t0e2imdyulzlxosnlkouf','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(47,5,3,0,'4nc8oui16xnmyg8spa2lespho0v5402l','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(48,5,4,0,'7rhvo0qj4f62yopdcmkywtqwq24g6x6l','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(49,5,4,0,'2olxygq6i0u0wz5kz910an0luwd0ohx9','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(50,5,4,0,'7mzzyy4eez2a5t0k0uql5aaf2t31l50e','accepted',32,36,NULL,'2027-02-06 04:16:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(51,5,4,0,'epzqf0h3h86ez11avraqim9jjmiux0p0','accepted',22,26,NULL,'2027-01-09 07:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(52,5,4,0,'1fwomxlgkur87hynzi8o93bob1mjkpfv','accepted',14,17,NULL,'2026-12-12 04:44:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(53,6,3,1,'zpp9e5efqz3vqos2yd837xemh0p7ww4z','accepted',40,43,NULL,'2027-02-26 06:36:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000',NULL,'2027-04-24 05:15:00.000000',0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(54,6,3,1,'wtkybb799cp53p6b9oesifz2rsibybpf','created',NULL,NULL,NULL,NULL,0,'tomas@example.com','Tomáš Novák','tomas@example.com tomas novak','A month of reading, on me.','2027-03-09 08:23:00.000000',0,'2027-03-16 08:23:00.000000',NULL,'2027-01-24 06:15:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,'2027-06-07 07:23:00.000000',0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(55,6,3,1,'4bdr1blnoq7itj7gt7hyeskbld2gdlhr','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,'2027-04-24 05:15:00.000000',0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(56,7,3,0,'bbqnn7tmsb4pg0w5q0omfu3uho21srno','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(57,8,3,0,'v39uuokfy13euaujhyg86f6r4jeu5how','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(58,5,3,0,'etzm9ch95punp9o46fn5m0axdkc80s0u','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(59,5,3,0,'9ue3puqiqq7q2w1u4a5v02uq6r2xnajb','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(60,5,3,0,'q0bjh1u0r53welrfjfv8eehpvcyaewow','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(61,9,3,0,'4hyzn0hobxkrujyxlkr3yioqd8uyjfq9','accepted',4,49,5,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000','2026-04-04 04:20:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(62,9,3,0,'zfslrynxi7diavr8ecxouqvpf55xyg2h','created',NULL,NULL,6,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
INSERT INTO "seats" VALUES(63,9,3,0,'culg3hr43pox6ggbrrbj8inv0c98w0gy','created',NULL,NULL,7,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL,0,0,0,0,NULL,0);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "second_factors" VALUES(5,'WWFPES6LX6GU4S6SLHDA6JANGSLCRYFS',60155640,'["3bbcb859649f9e59fc651555e16a5ceb9923bee7200135e39e45688195c80d02", "ac8fdae646b67c2a012710c7cef93eabd88200f821dbc00470416dd805b0bced", "6faa6f367b91429ed15720b4d25366ff18a9d529626233082fadeab7a0a45513", "2a02f8c87c0c4a3f984ccf85181eb25d8d608f4bc0ad3e1d6310ac8841685f66", "1fd38b4ebdf695a025abc5691e5b8fb59e928a881db39607a828af0dccd5fd77", "0c73dda5aff52ccf44674c124c019cc0fb144a0adae3180aea843a94088148ee", "28918b65454f54368a311fb80e6d8391a15b0fbc21ca9b6c7cdfc6d1f723285e", "b17be1eebd0f929c5efea6a3b91696ba50de59d16c4686df0f0022501cc7cbaa", "4e875f1659b8bfc18148ef6bae17dd4b464a1dd43d30e9dc2db382fac40da3c7", "a2b59d513531b7ea726bce63ed1619c0200a0e0417966c053e084f45309f4c08"]');
CREATE TABLE shop_front (
	id INTEGER NOT NULL, 
	headline VARCHAR(100) NOT NULL, 
	headlines JSON DEFAULT '{}' NOT NULL, 
	lead VARCHAR(500) NOT NULL, 
	leads JSON DEFAULT '{}' NOT NULL, 
	recommended VARCHAR(64), 
	CONSTRAINT pk_shop_front PRIMARY KEY (id), 
	CONSTRAINT ck_shop_front_one_row CHECK (id = 1)
);
INSERT INTO "shop_front" VALUES(1,'Start every morning well informed','{"en": "Start every morning well informed", "sk": "Za\u010dnite ka\u017ed\u00e9 r\u00e1no s preh\u013eadom", "cs": "Za\u010dn\u011bte ka\u017ed\u00e9 r\u00e1no s p\u0159ehledem", "de": "Jeden Morgen gut informiert"}','','{}','family_year');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
INSERT INTO "strikes" VALUES(1,'0cfc73a4a13e7d030d185cc1c9ba471701c0193c2b51f3a5b3255d2655726def','2026-04-04 05:20:00.000000');
INSERT INTO "strikes" VALUES(2,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2026-04-04 05:20:00.000000');
INSERT INTO "strikes" VALUES(3,'bee106c18bd18b4de37933e9ab44313d025f316dd2a95b1d5cdd0d45878c5dad','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(4,'9473af9581684ff9f2f199044382096bc806a95be1a90789771e5fae126e8095','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(5,'0cfc73a4a13e7d030d185cc1c9ba471701c0193c2b51f3a5b3255d2655726def','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(6,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(7,'42c4d5cc7c7ff4f7582f6b3b222cff3adac8774f7db7a98ca4e2f4c5d85c956a','2027-03-08 08:46:00.000000');
INSERT INTO "strikes" VALUES(8,'2ebadfcff206c22626348458c42a502bbacb8d43e19cdf25eba45e031587f3ab','2027-03-10 09:15:00.000000');
CREATE TABLE "subscription_types" (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, vat_by_country JSON DEFAULT '{}' NOT NULL, names JSON DEFAULT '{}' NOT NULL, descriptions JSON DEFAULT '{}' NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code)
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'["duo_year", "family_year", "patron_year", "web_year"]','{}','{"en": "Web, monthly", "sk": "Web na mesiac", "cs": "Web na m\u011bs\u00edc", "de": "Web, monatlich"}','{"en": "Read everything, one month at a time.", "sk": "\u010c\u00edtajte v\u0161etko a pla\u0165te po mesiacoch.", "cs": "\u010ct\u011bte v\u0161echno a pla\u0165te po m\u011bs\u00edc\u00edch.", "de": "Alles lesen, Monat f\u00fcr Monat."}');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year", "patron_year"]','{}','{"en": "Web, yearly", "sk": "Web na rok", "cs": "Web na rok", "de": "Web, j\u00e4hrlich"}','{"en": "A year of reading, for the price of ten months.", "sk": "Rok \u010d\u00edtania za cenu desiatich mesiacov.", "cs": "Rok \u010dten\u00ed za cenu deseti m\u011bs\u00edc\u016f.", "de": "Ein Jahr lesen zum Preis von zehn Monaten."}');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]','{}','{}','{}');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]','{}','{"en": "Club", "sk": "Klub", "cs": "Klub", "de": "Club"}','{}');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]','{}','{"en": "Family", "sk": "Rodina", "cs": "Rodina", "de": "Familie"}','{"en": "For you and four people close to you.", "sk": "Pre v\u00e1s a \u0161tyroch bl\u00edzkych.", "cs": "Pro v\u00e1s a \u010dty\u0159i bl\u00edzk\u00e9.", "de": "F\u00fcr Sie und vier Menschen, die Ihnen nahestehen."}');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',13000,'[]',2300,'1 year','["web"]','extend_family',1,'["family_year"]','{}','{}','{"en": "For you and one other person, all year.", "sk": "Pre v\u00e1s a e\u0161te niekoho, na cel\u00fd rok.", "cs": "Pro v\u00e1s a je\u0161t\u011b n\u011bkoho, na cel\u00fd rok.", "de": "F\u00fcr Sie und eine weitere Person, das ganze Jahr."}');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]','{}','{"en": "Team", "sk": "T\u00edm", "cs": "T\u00fdm", "de": "Team"}','{"en": "As many places as your team needs, on one payment.", "sk": "To\u013eko miest, ko\u013eko v\u00e1\u0161 t\u00edm potrebuje, v jednej platbe.", "cs": "Tolik m\u00edst, kolik v\u00e1\u0161 t\u00fdm pot\u0159ebuje, v jedn\u00e9 platb\u011b.", "de": "So viele Pl\u00e4tze, wie Ihr Team braucht, mit einer Zahlung."}');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]','{}','{"en": "Company", "sk": "Firma", "cs": "Firma", "de": "Unternehmen"}','{}');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',22000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]','{}','{"en": "Patron", "sk": "Mecen\u00e1\u0161", "cs": "Mecen\u00e1\u0161", "de": "F\u00f6rderabo"}','{"en": "Club access, and three 30-day passes for friends.", "sk": "Pr\u00edstup do klubu a 30 dn\u00ed \u010d\u00edtania pre troch priate\u013eov.", "cs": "P\u0159\u00edstup do klubu a 30 dn\u00ed \u010dten\u00ed pro t\u0159i p\u0159\u00e1tele.", "de": "Club-Zugang und 30 Tage Lesen f\u00fcr drei Freunde."}');
INSERT INTO "subscription_types" VALUES(10,'print_year','Web and paper',NULL,19000,'[]',500,'1 year','["web", "print"]','extend_same_content_access',1,'[]','{}','{"en": "Web and paper", "sk": "Web a noviny", "cs": "Web a noviny", "de": "Web und Zeitung"}','{}');
CREATE TABLE "subscriptions" (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	awaits_proof BOOLEAN DEFAULT 0 NOT NULL, request_key VARCHAR(64), 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id)
);
INSERT INTO "subscriptions" VALUES(1,1,1,'regular',1,'2025-07-18 09:00:00.000000','2025-08-18 09:00:00.000000',NULL,NULL,NULL,'1 month','2025-07-18 09:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(2,1,5,'regular',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,'1 year','2025-09-16 06:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(3,7,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2025-09-17 06:37:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(4,8,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-02-03 07:20:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(5,2,2,'regular',1,'2026-03-11 04:32:00.000000','2027-03-11 04:32:00.000000',NULL,NULL,NULL,'1 year','2026-03-11 04:32:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(6,4,1,'regular',1,'2026-03-25 08:10:00.000000','2026-04-25 07:10:00.000000',NULL,NULL,NULL,'1 month','2026-03-25 08:10:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(7,9,7,'regular',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,'1 year','2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(8,4,3,'family',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(9,1,5,'regular',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,'extend_family','1 year','2026-09-15 05:28:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(10,7,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(11,8,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(12,10,7,'regular',1,'2026-10-01 05:20:00.000000','2027-10-01 05:20:00.000000',NULL,NULL,NULL,'1 year','2026-10-01 05:20:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(13,11,2,'regular',1,'2026-11-10 05:00:00.000000','2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(14,12,2,'regular',1,'2026-11-10 05:00:00.000000','2026-11-15 08:05:00.000000','2026-11-15 08:05:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(15,2,8,'regular',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,'1 year','2026-12-10 08:30:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(16,13,3,'family',1,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,'2026-12-11 04:07:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(17,14,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-12 04:44:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(18,15,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-15 06:35:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(19,16,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-19 04:03:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(20,17,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-22 05:54:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(21,3,1,'gift',1,'2026-12-25 07:45:00.000000','2027-01-25 07:45:00.000000',NULL,'2026-12-25 07:45:00.000000',NULL,'1 month','2026-12-25 07:45:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(22,18,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-26 08:22:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(23,19,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-29 05:13:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(24,20,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-02 07:41:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(25,21,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-05 04:32:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(26,22,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-09 07:00:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(27,23,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-12 08:51:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(28,24,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-16 06:19:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(29,25,10,'regular',1,'2027-01-19 08:10:00.000000','2028-01-19 08:10:00.000000',NULL,NULL,NULL,'1 year','2027-01-19 08:10:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(30,26,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-19 08:10:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(31,27,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-23 05:38:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(32,28,9,'regular',1,'2027-01-24 06:15:00.000000','2028-01-24 06:15:00.000000',NULL,NULL,NULL,'1 year','2027-01-24 06:15:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(33,29,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-26 07:29:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(34,30,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-30 04:57:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(35,31,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-02 06:48:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(36,32,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-06 04:16:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(37,11,6,'upgrade',1,'2027-02-08 05:30:00.000000','2028-02-08 05:30:00.000000',NULL,NULL,NULL,'1 year','2027-02-08 05:30:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(38,33,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-09 06:07:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(39,34,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-13 08:35:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(40,35,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-16 05:26:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(41,38,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-20 07:54:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(42,39,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-23 04:45:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(43,40,3,'family',0,'2027-02-26 06:36:00.000000','2027-03-28 05:36:00.000000',NULL,NULL,NULL,NULL,'2027-02-26 06:36:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(44,41,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-27 07:13:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(45,43,2,'regular',1,'2027-03-01 08:27:00.000000','2028-03-01 08:27:00.000000',NULL,NULL,NULL,'1 year','2027-03-01 08:27:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(46,36,6,'gift',1,'2027-03-02 04:04:00.000000','2028-03-02 04:04:00.000000',NULL,'2027-03-02 04:04:00.000000',NULL,'1 year','2027-03-02 04:04:00.000000',1,NULL);
INSERT INTO "subscriptions" VALUES(47,44,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-03-02 04:04:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(48,9,7,'regular',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,'extend_family','1 year','2027-03-06 06:32:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(49,4,3,'family',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2027-03-06 06:32:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(50,46,10,'regular',1,'2027-03-07 07:09:00.000000','2028-03-07 07:09:00.000000',NULL,NULL,NULL,'1 year','2027-03-07 07:09:00.000000',0,NULL);
INSERT INTO "subscriptions" VALUES(51,47,1,'gift',1,'2027-03-09 08:23:00.000000','2027-04-09 07:23:00.000000',NULL,'2027-03-09 08:23:00.000000',NULL,'1 month','2027-03-09 08:23:00.000000',0,NULL);
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,7,'{"counts": {"3": 3}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,1,9,'{"counts": {"3": 4}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(4,3,12,'{"counts": {"3": 8}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,4,15,'{"counts": {"3": 30, "4": 5}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,1,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,5,32,'{"counts": {"3": 3}, "pass_days": 30, "pass_until": null, "is_paid": false, "is_paid_by_type": {}, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,6,37,'{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(8,7,46,'{"counts": {"3": 1}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(9,2,48,'{"counts": {"3": 3}, "pass_days": null, "pass_until": null, "is_paid": true, "is_paid_by_type": {}, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE transfers (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	format VARCHAR(10) NOT NULL, 
	bank_id VARCHAR(100), 
	day DATE NOT NULL, 
	amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	variable_symbol VARCHAR(10), 
	text VARCHAR(500), 
	payer_name VARCHAR(100), 
	payer_account VARCHAR(50), 
	doubt VARCHAR(40), 
	earlier_id INTEGER, 
	movement_id INTEGER, 
	CONSTRAINT pk_transfers PRIMARY KEY (id), 
	CONSTRAINT fk_transfers_earlier_id FOREIGN KEY(earlier_id) REFERENCES transfers (id), 
	CONSTRAINT fk_transfers_movement_id FOREIGN KEY(movement_id) REFERENCES movements (id), 
	CONSTRAINT uq_transfers_key UNIQUE ("key"), 
	CONSTRAINT uq_transfers_movement_id UNIQUE (movement_id)
);
INSERT INTO "transfers" VALUES(1,'9ff1283e642d04350c2b3ddba293d16c3f9d52f2c7db8bfcc41699832785444c','table',NULL,'2027-03-02',64800,'EUR',NULL,'Team subscription','VIKTOR HALAS',NULL,'no_payment',NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
INSERT INTO "uploads" VALUES(1,'gift_subscription_coupon_attachment','card.pdf','application/pdf',X'255044462D');
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, is_from_remp BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('9f1bf57f38c612143ac32442e88a32470bbc3c83d535f322c1d5bfe0cca34c2d',1,'2028-03-09 09:00:00.000000',0,0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, is_self_registered BOOLEAN DEFAULT 0 NOT NULL, blocked_mailbox VARCHAR(64), merged_into_id INTEGER, staff_note VARCHAR(500), remp_id BIGINT, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'43f61912c68140ae89b56337255b9d40','hana@example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Hana','Nováková','hana@example.com hana novakova',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(2,'14e6113decc647cc96009137791ed504','office@lumen.example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Marek','Lindner','office@lumen.example.com marek lindner',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(3,'37a0e0076257407e88b4b8625be761c2','tomas@example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Tomáš','Novák','tomas@example.com tomas novak',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(4,'ded2f7a7dcef4588a425838c4744a28a','pavel.hora@example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Pavel','Hora','pavel.hora@example.com pavel hora',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(5,'14f24b0189504e4280a1b73ee21671a2','staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Sára','Weiss','staff@example.com sara weiss',NULL,'admin','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(6,'0c93752e4d674aa58f221bf3afb361bf','support@example.com','$argon2id$v=19$m=65536,t=3,p=4$XhmRym+xykesoD/8ImGiew$KaOPyZuMKXYxg7iOZAzepdjemprsUg9iunDaGGr+RaY',NULL,'Filip','Vega','support@example.com filip vega',NULL,'support','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(7,'23e874ef9c2e4937aa5216f45e534ea6','peter.novak@example.com',NULL,NULL,'Peter','Novák','peter.novak@example.com peter novak',NULL,NULL,'demo','2025-09-17 06:37:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(8,'3e90bb7089ad4d78bd3eeddd81910af7','eliska.novakova@example.com',NULL,NULL,'Eliška','Nováková','eliska.novakova@example.com eliska novakova',NULL,NULL,'demo','2026-02-03 07:20:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(9,'9d69d667fe6b47b1973581da908a56f2','ingrid.sand@example.com',NULL,NULL,'Ingrid','Sand','ingrid.sand@example.com ingrid sand',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(10,'ae2f58b2e21549338cf3b66f04b205e7','greta.lang@example.com',NULL,NULL,'Greta','Lang','greta.lang@example.com greta lang',NULL,NULL,'demo','2026-10-01 05:20:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(11,'dd78c4cc60a44183b49863b9fd788d1b','amara.diallo@example.com',NULL,NULL,'Amara','Diallo','amara.diallo@example.com amara diallo',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(12,'bd2bc705ea2f4f16a3e7c4b4573c4f04','12@erased.invalid',NULL,NULL,NULL,NULL,'',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,'2026-11-30 07:20:00.000000',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(13,'61876cbff63847d8b4b82c9d72a01ea0','luca.marin@lumen.example.com',NULL,NULL,'Luca','Marin','luca.marin@lumen.example.com luca marin',NULL,NULL,'demo','2026-12-11 04:07:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(14,'955dc5e137484e3f940d14bb532bedcb','alex.berg@lumen.example.com',NULL,NULL,'Alex','Berg','alex.berg@lumen.example.com alex berg',NULL,NULL,'demo','2026-12-12 04:44:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(15,'2d68d4f3892f4c129079dc1bafa40f8e','alex.costa@lumen.example.com',NULL,NULL,'Alex','Costa','alex.costa@lumen.example.com alex costa',NULL,NULL,'demo','2026-12-15 06:35:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(16,'ee13853e39c64a0b9fb853a4086ab7cc','alex.fiala@lumen.example.com',NULL,NULL,'Alex','Fiala','alex.fiala@lumen.example.com alex fiala',NULL,NULL,'demo','2026-12-19 04:03:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(17,'8619c0841f8441079aed4c965a75fd5a','alex.okafor@lumen.example.com',NULL,NULL,'Alex','Okafor','alex.okafor@lumen.example.com alex okafor',NULL,NULL,'demo','2026-12-22 05:54:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(18,'c4b3d9f465674ab490371869cad4e841','dominika.berg@lumen.example.com',NULL,NULL,'Dominika','Berg','dominika.berg@lumen.example.com dominika berg',NULL,NULL,'demo','2026-12-26 08:22:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(19,'6ff4bfa676764c67894fa62b8cf6d1e5','dominika.costa@lumen.example.com',NULL,NULL,'Dominika','Costa','dominika.costa@lumen.example.com dominika costa',NULL,NULL,'demo','2026-12-29 05:13:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(20,'84636354644b4f478e6b3c1e3366dbed','dominika.fiala@lumen.example.com',NULL,NULL,'Dominika','Fiala','dominika.fiala@lumen.example.com dominika fiala',NULL,NULL,'demo','2027-01-02 07:41:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(21,'6a1f5b239ed346c48f56f5b3dd9f0d13','dominika.okafor@lumen.example.com',NULL,NULL,'Dominika','Okafor','dominika.okafor@lumen.example.com dominika okafor',NULL,NULL,'demo','2027-01-05 04:32:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(22,'70181fd6a7b345b8960fde78f2744ac2','jonas.berg@lumen.example.com',NULL,NULL,'Jonas','Berg','jonas.berg@lumen.example.com jonas berg',NULL,NULL,'demo','2027-01-09 07:00:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(23,'e831dbd56cca482486c46c1272827af9','jonas.costa@lumen.example.com',NULL,NULL,'Jonas','Costa','jonas.costa@lumen.example.com jonas costa',NULL,NULL,'demo','2027-01-12 08:51:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(24,'270ee1eb27604d83ac29257c35bfde19','jonas.fiala@lumen.example.com',NULL,NULL,'Jonas','Fiala','jonas.fiala@lumen.example.com jonas fiala',NULL,NULL,'demo','2027-01-16 06:19:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(25,'1e1950a0efe140e6a84b313c98c85443','milan.dub@example.com',NULL,NULL,'Milan','Dub','milan.dub@example.com milan dub',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(26,'ed2a845d33454ee09d397f292c8c9b90','jonas.okafor@lumen.example.com',NULL,NULL,'Jonas','Okafor','jonas.okafor@lumen.example.com jonas okafor',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(27,'fc9cb2c33c2a48ecaedeb64c594dff47','mira.berg@lumen.example.com',NULL,NULL,'Mira','Berg','mira.berg@lumen.example.com mira berg',NULL,NULL,'demo','2027-01-23 05:38:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(28,'ffc722d6c8bd4367bfccae1f2b395a1a','lubica.stastna@example.com',NULL,NULL,'Ľubica','Šťastná','lubica.stastna@example.com lubica stastna',NULL,NULL,'demo','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(29,'8bd1bf68df9b488790d7a5ad8ab7545a','mira.costa@lumen.example.com',NULL,NULL,'Mira','Costa','mira.costa@lumen.example.com mira costa',NULL,NULL,'demo','2027-01-26 07:29:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(30,'cda43488098840caa16fef275b2f92fb','mira.fiala@lumen.example.com',NULL,NULL,'Mira','Fiala','mira.fiala@lumen.example.com mira fiala',NULL,NULL,'demo','2027-01-30 04:57:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(31,'b76d23cc20994a9ca432a93d6aded533','mira.okafor@lumen.example.com',NULL,NULL,'Mira','Okafor','mira.okafor@lumen.example.com mira okafor',NULL,NULL,'demo','2027-02-02 06:48:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(32,'ca32363f223b4f08b38b595226ffbb1b','noor.berg@lumen.example.com',NULL,NULL,'Noor','Berg','noor.berg@lumen.example.com noor berg',NULL,NULL,'demo','2027-02-06 04:16:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(33,'0b22c2a7588d49d0a863be669bd77d06','noor.costa@lumen.example.com',NULL,NULL,'Noor','Costa','noor.costa@lumen.example.com noor costa',NULL,NULL,'demo','2027-02-09 06:07:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(34,'b9ac4bdbad1149d4b6449dc138bb550d','noor.fiala@lumen.example.com',NULL,NULL,'Noor','Fiala','noor.fiala@lumen.example.com noor fiala',NULL,NULL,'demo','2027-02-13 08:35:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(35,'a72f466f869d41d98a3b3c9f953323a5','noor.okafor@lumen.example.com',NULL,NULL,'Noor','Okafor','noor.okafor@lumen.example.com noor okafor',NULL,NULL,'demo','2027-02-16 05:26:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(36,'f00a3fb9e3f940e2bdd8954fe3de4ced','rudo@example.com','$argon2id$v=19$m=65536,t=3,p=4$Tq+2aIuYkocmv7mU1MZz5g$4zItgsL9SaQXSP7QzHum75sMVU8gkTjUpJfdWXmDguM',NULL,NULL,NULL,'rudo@example.com ',NULL,NULL,'registration','2027-02-18 06:40:00.000000',NULL,NULL,NULL,1,1,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(37,'dbfe074a674c46348ae381ac093ad2fe','nina@holm.example.com',NULL,NULL,'Nina','Holm','nina@holm.example.com nina holm',NULL,NULL,'demo','2027-02-18 06:40:00.000000','2027-03-02 04:04:00.000000',NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(38,'bba978b70d7d41be80cb439c8be9a754','simon.berg@lumen.example.com',NULL,NULL,'Šimon','Berg','simon.berg@lumen.example.com simon berg',NULL,NULL,'demo','2027-02-20 07:54:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(39,'fb78871ffca54ea9aa8654b7cc6b77f2','simon.costa@lumen.example.com',NULL,NULL,'Šimon','Costa','simon.costa@lumen.example.com simon costa',NULL,NULL,'demo','2027-02-23 04:45:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(40,'a635d75c08a6423fbf3084940a8ba1a4','jurgen.gross@example.com',NULL,NULL,'Jürgen','Groß','jurgen.gross@example.com jurgen gross',NULL,NULL,'demo','2027-02-26 06:36:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(41,'3962a3bead2d4183824acc6e5628c55c','simon.fiala@lumen.example.com',NULL,NULL,'Šimon','Fiala','simon.fiala@lumen.example.com simon fiala',NULL,NULL,'demo','2027-02-27 07:13:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(42,'8a7d2bd1cc9640a6848a1c163f5769ac','boris.kral@example.com',NULL,NULL,'Boris','Kral','boris.kral@example.com boris kral',NULL,NULL,'demo','2027-03-01 08:27:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(43,'0f49f591e64e407598b8714ea55803da','lea.roth@example.com',NULL,NULL,'Lea','Roth','lea.roth@example.com lea roth',NULL,NULL,'demo','2027-03-01 08:27:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(44,'0a8632f1acec4d30a11440e55e6e31e0','simon.okafor@lumen.example.com',NULL,NULL,'Šimon','Okafor','simon.okafor@lumen.example.com simon okafor',NULL,NULL,'demo','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(45,'5af114d87ab14080a204f618ad4df123','link.seller@example.com',NULL,NULL,NULL,NULL,'link.seller@example.com ',NULL,NULL,'shop','2027-03-06 06:32:00.000000',NULL,NULL,NULL,0,0,'31f36402916ad629cadd631a2285f7071fc83a5611045a2ccf4c72df6fe91e7e',NULL,'Offered activation links for sale.',NULL);
INSERT INTO "users" VALUES(46,'94e2a677bad841b299807cfeab0d68c5','zuzana.lipova@example.com',NULL,NULL,'Zuzana','Lipová','zuzana.lipova@example.com zuzana lipova',NULL,NULL,'demo','2027-03-07 07:09:00.000000',NULL,NULL,NULL,0,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(47,'ca8da2a28d064ee6b718d94c7d086a95','jana@misspelt.example.com',NULL,NULL,NULL,NULL,'jana@misspelt.example.com ','en',NULL,'gift_coupon','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
INSERT INTO "users" VALUES(48,'72455cb83ff44c3a89e2e8fed92ee86e','viktor.halas@example.com',NULL,NULL,'Viktor','Halas','viktor.halas@example.com viktor halas',NULL,NULL,'demo','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1,0,NULL,NULL,NULL,NULL);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "webhook_calls" VALUES(1,1,'seat.noted','{"family_id": 1, "owner_id": 1}',NULL,'63qek6vzvi8q5q3hiumrgba9o4swrnjd','queued',0,'2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(2,1,'seat.invited','{"family_id": 5, "owner_id": 28, "count": 1, "email": "tomas@example.com"}',NULL,'ih5w0zxfo4oig37x83tfj1i587cq8uyx','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(3,1,'payment.created','{"id": 23, "variable_symbol": "8674906347", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "received_amount": "0.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/zrx1ty93jenw177r1lawkpqbh35f2ytq"}',NULL,'rw6pto4zpulenno73ud0vqksfnd8piq3','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(4,2,'gift.created','{"variable_symbol": "8674906347", "donor_id": 1, "gift_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "subscription_type_code": "web_year", "subscription_id": null}',NULL,'kaq590g664x73xxrna3v3tvsgwzojfk2','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(5,1,'payment.paid','{"id": 23, "variable_symbol": "8674906347", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "received_amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/zrx1ty93jenw177r1lawkpqbh35f2ytq"}',NULL,'zat9pp6gn2qtlm1zm2jkpqri69xxqh10','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(6,1,'payment.created','{"id": 24, "variable_symbol": "5676265331", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "received_amount": "0.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/829iteiy345q1s50e66qlz0pqwegdywf"}',NULL,'xxhmum45uhqml6t8nn37c5g0ogyfj2jz','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(7,2,'gift.created','{"variable_symbol": "5676265331", "donor_id": 1, "gift_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "subscription_type_code": "web_month", "subscription_id": null}',NULL,'k343n1agfhku94swm09tlo88dtfpizl5','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(8,1,'payment.paid','{"id": 24, "variable_symbol": "5676265331", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "received_amount": "9.90", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/829iteiy345q1s50e66qlz0pqwegdywf"}',NULL,'ftiaidq8p427ei3oxomn8u4ddf8a76ba','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(9,2,'gift.delivered','{"variable_symbol": "5676265331", "donor_id": 1, "gift_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "subscription_type_code": "web_month", "subscription_id": 51}',NULL,'9dmyv1nztyv94cxk8ocgjfi3kynwept9','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(10,1,'payment.created','{"id": 25, "variable_symbol": "4660119487", "user_id": 48, "email": "viktor.halas@example.com", "amount": "648.00", "received_amount": "0.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/klujy77cfvpfrvoah2gid57x36ykodtg"}',NULL,'8setllqta0gpsgw1oa5stj6d7w8230b1','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(11,1,'payment.created','{"id": 26, "variable_symbol": "4597944444", "user_id": 2, "email": "office@lumen.example.com", "amount": "100.00", "received_amount": "0.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/fdwk99hwa80kvhwzocvqkr58jr095pe0"}',NULL,'5i6qx3tcwb3k0aammhzn7nl5dod2t8qk','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, is_gone BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
INSERT INTO "webhook_endpoints" VALUES(1,'http://portal.test/demo/newsroom','whsec_7P+d5Kleevo2P2whnXT5sMdJqgIo5pAFzyZKmVE6V34=','["payment", "seat"]',0,0,NULL,0);
INSERT INTO "webhook_endpoints" VALUES(2,'http://portal.test/demo/newsroom/closed','whsec_EAOIdJwIlGDlRoC6qhepRgfYlfxaAT4FxZ9u7fR2Z6Y=','["gift"]',0,0,NULL,0);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mailed_links_email ON mailed_links (email);
CREATE INDEX ix_former_addresses_email ON former_addresses (email);
CREATE INDEX ix_former_addresses_user_id ON former_addresses (user_id);
CREATE INDEX ix_auto_renewals_is_on_check_at ON auto_renewals (is_on, check_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_movements_payment_id ON movements (payment_id);
CREATE INDEX ix_movements_actor_id ON movements (actor_id);
CREATE INDEX ix_movements_day_id ON movements (day, id);
CREATE INDEX ix_sales_payment_id ON sales (payment_id);
CREATE INDEX ix_sales_by_day ON sales (day, country, vat, net, gross);
CREATE INDEX ix_invoices_payment_id ON invoices (payment_id);
CREATE INDEX ix_invoices_corrects_id ON invoices (corrects_id);
CREATE INDEX ix_invoices_day_id ON invoices (day, id);
CREATE INDEX ix_refund_requests_payment_id ON refund_requests (payment_id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_payments_search_text ON payments (search_text);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_transfers_alike ON transfers (format, amount, variable_symbol, day);
CREATE INDEX ix_transfers_payer_account ON transfers (payer_account);
CREATE INDEX ix_transfers_doubt ON transfers (doubt);
CREATE INDEX ix_transfers_earlier_id ON transfers (earlier_id);
CREATE INDEX ix_orders_replaces_id ON orders (replaces_id);
CREATE INDEX ix_orders_renewed_before_id ON orders (renewed_before_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_orders_discount_id ON orders (discount_id);
CREATE INDEX ix_consumer_requests_state ON consumer_requests (state);
CREATE INDEX ix_consumer_requests_email ON consumer_requests (email);
CREATE INDEX ix_consumer_requests_user_id ON consumer_requests (user_id);
CREATE INDEX ix_consumer_requests_payment_id ON consumer_requests (payment_id);
CREATE INDEX ix_users_blocked_mailbox ON users (blocked_mailbox);
CREATE INDEX ix_users_merged_into_id ON users (merged_into_id);
CREATE INDEX ix_seats_by_type ON seats (term_id, status, type_id, id);
CREATE INDEX ix_seats_by_invitee ON seats (term_id, status, invited_email, id, type_id);
CREATE UNIQUE INDEX uq_subscriptions_request_key ON subscriptions (request_key) WHERE request_key IS NOT NULL;
COMMIT;
